"""The form to which every kind of document is reduced before its references are sought."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntFlag, auto
from typing import NamedTuple


class Box(NamedTuple):
    """In points from the top left corner of the page as it is shown: cropped and rotated."""

    left: float
    top: float
    right: float
    bottom: float


class Markup(IntFlag):
    """What a format's own markup says of a paragraph."""

    NONE = 0
    #: The first paragraph of an item of a list.
    ITEM = auto()
    #: A later paragraph of the same item.
    IN_ITEM = auto()
    CELL = auto()
    #: Its style, or an element around it, is named as a bibliography.
    BIBLIOGRAPHY = auto()
    #: Its text is nearly all links.
    LINKS = auto()
    #: It stands in a page's footer, side bar or form.
    ASIDE = auto()


@dataclass(slots=True)
class Line:
    """A printed line, or a paragraph of a format that does not fix its line breaks."""

    text: str
    #: The number of its page, line or paragraph, from 1.
    place: int
    #: The edges, in points on a page and in characters elsewhere.
    left: float = 0.0
    right: float = 0.0
    #: How far below the line before, in ems or blank lines. None at the top of a column.
    drop: float | None = 0.0
    #: The type size in points; 0 unless the line comes from a page.
    size: float = 0.0
    is_bold: bool = False
    #: The format itself calls it a heading.
    is_heading: bool = False
    #: Lines of one column of one page share this number.
    column: int = 0
    #: Where it is printed on the page that `place` numbers.
    box: Box | None = None
    markup: Markup = Markup.NONE
    #: The raised numbers and signs in the text, in order, and whether one of them opens it.
    superscripts: tuple[str, ...] = ()
    starts_raised: bool = False
    #: The label of the note that it is part of. From a reader, such a line is a whole note.
    note: str = ""
    is_ocr: bool = False

    @property
    def em(self) -> float:
        return self.size or 2.0


class Entry(NamedTuple):
    """One reference's text, and the lines or parts of lines that it was joined from."""

    text: str
    lines: Sequence[Line]


class DocumentLines(NamedTuple):
    lines: list[Line]
    #: What the lines' `place` counts, which is also its key in a reference's `source`.
    unit: str


def typed_line(raw: str, place: int, drop: float | None, *, is_heading: bool = False) -> Line:
    """A line whose only geometry is its characters."""
    text = raw.strip()
    left = len(raw[: len(raw) - len(raw.lstrip())].lstrip("\f").expandtabs())
    return Line(text, place, left, left + len(text), drop, is_heading=is_heading)


def part_of(line: Line, start: int, end: int) -> Line:
    """A stretch of a line's text. Its edges are estimated from its share of the characters."""
    if (start, end) == (0, len(line.text)):
        return line

    def edges(left: float, right: float) -> tuple[float, float]:
        letter = (right - left) / len(line.text)
        return left + start * letter, left + end * letter

    left, right = edges(line.left, line.right)
    box = line.box
    if box and box.right - box.left > box.bottom - box.top:
        box_left, box_right = edges(box.left, box.right)
        box = box._replace(left=box_left, right=box_right)
    return replace(line, text=line.text[start:end].strip(), left=left, right=right, box=box)
