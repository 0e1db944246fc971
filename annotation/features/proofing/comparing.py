"""A revised file's references against the list that people have worked on."""

import re
import unicodedata
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import NamedTuple

from annotation.core.references.models import Entry
from refmine.documents.lines import DocumentLines, Line
from refmine.documents.locating import Locator, Piece
from refmine.documents.references import place_of
from refmine.folding import fold
from refmine.reference import Reference

_OWN_NUMBER = re.compile(r"\s*(?:\[\d{1,4}\]|\(\d{1,3}\)|\d{1,3}[.)]?(?=\s))\s*")
# What moves when a text is laid out again.
_LAYOUT = re.compile(r"[\s\xad‐-]+")


class Old(NamedTuple):
    entry: Entry
    #: Its text as it was read, before people fixed it. Empty if they made it by other means.
    as_read: str
    #: Whether a person added, split or joined it, so that the finder may again not give it.
    is_made: bool


class Row(NamedTuple):
    """A line of the new list: a reference of the file, an entry that stays, or both."""

    reference: Reference | None
    entry: Entry | None


def compare(old: Sequence[Old], new: Sequence[Reference], read: DocumentLines | None) -> list[Row]:
    """The new list in order. An entry is unchanged even if its number is not."""
    waiting: dict[str, deque[int]] = defaultdict(deque)
    for index, reference in enumerate(new):
        waiting[_key(reference.text)].append(index)
    kept: dict[int, Entry] = {}
    left = list(old)
    for is_as_read in (False, True):
        unmatched = []
        for each in left:
            if found := waiting.get(_key(each.as_read if is_as_read else each.entry.text)):
                kept[found.popleft()] = each.entry
            else:
                unmatched.append(each)
        left = unmatched
    rows = [Row(reference, kept.get(index)) for index, reference in enumerate(new)]
    made = [each.entry for each in left if each.is_made]
    return _with_made(rows, made, [each.entry for each in old], read) if made else rows


def _with_made(
    rows: list[Row], made: list[Entry], old: list[Entry], read: DocumentLines | None
) -> list[Row]:
    """Keep what people added, split or joined, where the revised file still has its text."""
    texts = [row.reference.text for row in rows if row.reference]
    lines = read.lines if read else [Line(text, 1) for text in texts]
    locator = Locator(lines)
    placed, start = [], Piece(0, 0, 0)
    for text, row in zip(texts, rows, strict=True):
        start = next(iter(locator.find(text)), start)
        placed.append((start, row))
    printed = []
    for entry in made:
        if pieces := locator.find(_unnumbered(entry.text), exactly=True):
            source = place_of(locator.lines_of(pieces), read.unit) if read else None
            printed.append((pieces[0], Row(Reference(entry.text, source=source), entry)))
    letters = [fold(_unnumbered(row.entry.text)) for _start, row in printed if row.entry]
    others = [each for each in placed if each[1].entry or not _is_made_of(each[1], letters)]
    # One that is now only a part of a longer reference has changed.
    longer = [fold(row.reference.text) for _start, row in others if row.reference and not row.entry]
    printed = [
        each
        for each, own in zip(printed, letters, strict=True)
        if not any(own in text for text in longer)
    ]
    result = [row for _start, row in sorted(others + printed, key=lambda each: each[0][:2])]
    return _with_typed(result, [entry for entry in made if not entry.source], old)


def _is_made_of(row: Row, made: list[str]) -> bool:
    """Whether it is a fragment of one of these, or nothing but some of them and their numbers."""
    rest = fold(_unnumbered(row.reference.text if row.reference else ""))
    if any(rest in each for each in made):
        return True
    whole = len(rest)
    for each in made:
        rest = rest.replace(each, "")
    return len(rest) < whole and (not rest or (rest.isdecimal() and len(rest) < 4))


def _with_typed(rows: list[Row], typed: list[Entry], old: list[Entry]) -> list[Row]:
    """What was typed in and never printed stays after the entry that it followed."""
    for entry in typed:
        at = {row.entry: index for index, row in enumerate(rows)}
        if entry not in at:
            before = (at[each] for each in reversed(old[: old.index(entry)]) if each in at)
            rows.insert(next(before, -1) + 1, Row(None, entry))
    return rows


def renumbered(text: str, reference: Reference) -> str:
    """An entry's text with the number that the revised file gives it."""
    own, new = _OWN_NUMBER.match(text), _OWN_NUMBER.match(reference.text)
    return new[0] + text[own.end() :] if own and new else text


def _unnumbered(text: str) -> str:
    return text[number.end() :] if (number := _OWN_NUMBER.match(text)) else text


def _key(text: str) -> str:
    return _LAYOUT.sub("", unicodedata.normalize("NFKC", _unnumbered(text)))
