"""What to tell the user about a document's notes."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence

from refmine.documents.lines import Entry
from refmine.documents.lists.wording import YEAR
from refmine.documents.notes.note import Note, number_of
from refmine.doubts import Doubt, gettext_noop
from refmine.folding import fold

_WORD = re.compile(r"[^\W\d_]{4,}")
_ADDRESS = re.compile(r"(?:https?:|www\.)\S+")
_FEWEST_WORDS = 5
# A work is in the list if one entry has this share of the first words of its citation.
_FIRST_WORDS = 8
_SHARED = 0.6
# "Much": so many works, and so many for each entry of the list.
_FEWEST_LACKING = 5
_LACKING_AN_ENTRY = 0.2
_FEWEST_PASSED_OVER = 3
# A word that so many entries have tells none of them apart.
_COMMON = 200

_LACKING = gettext_noop(
    "the notes cite in full %(count)s works that the list of references lacks; "
    "have the notes read too, to get them"
)
_PASSED_OVER = gettext_noop(
    "the notes were read, and %(count)s references under no heading were left out; "
    "choose to always read the notes, to get both"
)
_GAP = gettext_noop("the notes between %(before)s and %(after)s were not found")


def lacking_in_list(
    citations: Sequence[Entry], entries: Sequence[Entry], source: str, unit: str
) -> Iterator[Doubt]:
    lacking = lacking_from(citations, entries)
    if len(lacking) >= max(_FEWEST_LACKING, _LACKING_AN_ENTRY * len(entries)):
        place = lacking[0].lines[0].place
        yield Doubt(source, "cited-in-notes", _LACKING, {"count": len(lacking)}, unit, place)


def passed_over(entries: Sequence[Entry], source: str, unit: str) -> Iterator[Doubt]:
    if len(entries) >= _FEWEST_PASSED_OVER:
        place = entries[0].lines[0].place
        yield Doubt(source, "left-out", _PASSED_OVER, {"count": len(entries)}, unit, place)


def lacking_from(citations: Sequence[Entry], entries: Sequence[Entry]) -> list[Entry]:
    """The first full citation of each work that is not among the entries."""
    holders: defaultdict[str, list[int]] = defaultdict(list)

    def add(text: str, key: int) -> None:
        for word in _words(text):
            holders[word].append(key)

    for index, entry in enumerate(entries):
        add(entry.text, index)
    lacking = []
    for entry in filter(_is_full, citations):
        words = [word for word in _words(entry.text) if len(holders[word]) < _COMMON][:_FIRST_WORDS]
        shared = Counter(key for word in words for key in holders[word])
        if max(shared.values(), default=0) < _SHARED * len(words):
            lacking.append(entry)
            add(entry.text, -len(lacking))
    return lacking


def _is_full(citation: Entry) -> bool:
    text = citation.text
    return bool(YEAR.search(text)) and len(_words(text)) >= _FEWEST_WORDS


def gaps(notes: Sequence[Note], source: str, unit: str) -> Iterator[Doubt]:
    """Where the numbers jump, and no note without a legible label stands in between."""
    before = None
    # A table's own notes, counted from 1, may interrupt the series.
    recent: deque[int | None] = deque(maxlen=10)
    for label, lines in notes:
        number = number_of(label)
        if lines and before and number and number > before + 1 and number - 1 not in recent:
            values = {"before": str(before), "after": str(number)}
            yield Doubt(source, "notes-gap", _GAP, values, unit, lines[0].place)
        recent.append(before := number)


def _words(text: str) -> list[str]:
    return list(dict.fromkeys(map(fold, _WORD.findall(_ADDRESS.sub("", text)))))
