"""Training XML for AnyStyle, which labels whole words, with their punctuation and markers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from lxml import etree

from refmine.conventions import markers
from refmine.formats.anystyle import TAGS, shown
from refmine.formats.elements import DECLARATION, add, serialise
from refmine.formats.record import PERIODICALS, item_of, one_line
from refmine.formats.stamps import stamp
from refmine.reference import Label, Reference

# AnyStyle also cuts at full-width punctuation.
_WORD = re.compile(r"[^\s，．：；。、]+[，．：；。、]*|[，．：；。、]+")
_NOTE = "note"
_WITHOUT_A_TAG = (Label.ISSN, Label.ACCESSED, Label.IDENTIFIER)
_NAMES = ("author", "editor", "translator")
_ROLE = re.compile(rf"[(\[]?(?:{markers.EDITOR}|{markers.TRANSLATOR})[.,:;)\]]*", re.IGNORECASE)


def write(references: Iterable[Reference]) -> Iterator[bytes]:
    yield DECLARATION + b"<dataset>\n"
    for reference in references:
        sequence = etree.Element("sequence")
        for tag, text in _segments(reference):
            add(sequence, tag, one_line(text))
        if len(sequence):
            sequence.set("spans", stamp(reference, *shown(sequence)))
            yield serialise(sequence, 1)
    yield b"</dataset>\n"


def _segments(reference: Reference) -> Iterator[tuple[str, str]]:
    words = list(_WORD.finditer(reference.text))
    by_character = _tags_by_character(reference)
    tags = [_tag_of_word(by_character[word.start() : word.end()]) for word in words]
    _fill_gaps(tags, [word[0] for word in words])
    for tag, run in groupby(zip(tags, words, strict=True), lambda pair: pair[0]):
        found = [word for _, word in run]
        yield tag, reference.text[found[0].start() : found[-1].end()]


def _tags_by_character(reference: Reference) -> list[str]:
    names = {label: TAGS.get(label, label.value) for label in Label}
    names |= dict.fromkeys(_WITHOUT_A_TAG, _NOTE) | {Label.ISSUE: "volume"}
    if item_of(reference).get("type") in PERIODICALS:
        names[Label.CONTAINER_TITLE] = "journal"
    tags = [""] * len(reference.text)
    for label, start, end, _ in reference.spans:
        tags[start:end] = [names[label]] * (end - start)
    return tags


def _tag_of_word(tags: list[str]) -> str:
    counts = Counter(filter(None, tags))
    # AnyStyle takes the year and pages out of a volume such as `2019;14(3):153-60`.
    if "volume" in counts and counts.keys() <= {"date", "volume", "pages"}:
        return "volume"
    return max(counts, key=counts.__getitem__, default="")


def _fill_gaps(tags: list[str], words: list[str]) -> None:
    """Punctuation and roles go with the field before, markers with the next; the rest is a note."""
    runs = groupby(range(len(tags)), lambda index: not tags[index])
    for gap in [list(run) for is_gap, run in runs if is_gap]:
        start, end = gap[0], gap[-1] + 1
        before, after = tags[start - 1] if start else "", tags[end] if end < len(tags) else ""
        while start < end and before and _trails(words[start], before, after):
            tags[start] = before
            start += 1
        announces = after != "url" and markers.only_markers(" ".join(words[start:end]))
        tags[start:end] = [(after or before or _NOTE) if announces else _NOTE] * (end - start)


def _trails(word: str, before: str, after: str) -> bool:
    if not any(map(str.isalnum, word)):
        return word[-1] not in "([“«"
    return (
        before in _NAMES
        and (after not in _NAMES or word[0] in "([")
        and bool(_ROLE.fullmatch(word))
    )
