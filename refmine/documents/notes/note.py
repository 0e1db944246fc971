"""A footnote or an endnote, and the label that opens it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from refmine.documents.lines import Line, part_of

_RAISED_FIGURES = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_LABEL = re.compile(
    r"(?:[(\[] ?)?(?P<name>[0-9]{1,4}(?![0-9])|[⁰¹²³⁴-⁹]{1,4}|[*†‡]{1,3}|[ivxlc]{1,8}\b)"
    r"(?![.,:/–-][0-9]|[,;%])(?: ?[)\]])?(?:\.-?)?\s*"
)
_ROMAN = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}


class Note(NamedTuple):
    #: Its number or sign as printed, or `?` where that could not be read.
    label: str
    #: Its text, without the label.
    lines: Sequence[Line]


class Parted(NamedTuple):
    body: list[Line]
    notes: list[Note]


class Label(NamedTuple):
    name: str
    #: Where the note's own text starts in its first line.
    end: int

    @property
    def number(self) -> int | None:
        return number_of(self.name)


@dataclass
class Printed:
    """A note as it stands among a document's lines."""

    label: Label
    lines: list[Line]

    def note(self) -> Note:
        first, *rest = self.lines
        has_text = self.label.end < len(first.text)
        opening = [part_of(first, self.label.end, len(first.text))] if has_text else []
        return Note(self.label.name, opening + rest)


def label_of(line: Line) -> Label | None:
    """What would be the line's label, if it opened a note."""
    if not (match := _LABEL.match(line.text)):
        return None
    return Label(match["name"].translate(_RAISED_FIGURES), match.end())


def number_of(label: str) -> int | None:
    if label.isdecimal():
        return int(label)
    if not label or not set(label) <= _ROMAN.keys():
        return None
    values = [_ROMAN[letter] for letter in label]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return sum(-value if value < after else value for value, after in pairs)


def ends_sentence(line: Line) -> bool:
    return line.text.rstrip("\"'”“’»)] ").endswith((".", "?", "!"))


def without(lines: list[Line], notes: Iterable[Printed]) -> list[Line]:
    taken = {id(line) for note in notes for line in note.lines}
    return [line for line in lines if id(line) not in taken]
