"""From the fragments on pages, however they were read, to lines in reading order."""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple, Protocol

from refmine.documents.lines import Box, Line
from refmine.documents.pdf.columns import Row, columns_of
from refmine.documents.pdf.furniture import without_furniture
from refmine.documents.pdf.sheet import Sheet
from refmine.documents.pdf.words import MARK, Fragment, is_raised


class Frame(Protocol):
    def shown(self, upright: Box, turn: int) -> Box:
        """Where a box of the upright text lies on the page as it is shown."""


class Page(NamedTuple):
    fragments: Sequence[Fragment] = ()
    frame: Frame = Sheet(0, 0, 0, 0)
    is_ocr: bool = False


def lines_of(pages: Sequence[Page], first: int = 1) -> list[Line]:
    """Without running heads and page numbers. `first` is the number of the first page."""
    kept = without_furniture([list(page.fragments) for page in pages])
    columns = count()
    return [
        line
        for number, (page, fragments) in enumerate(zip(pages, kept, strict=True), first)
        if fragments
        for rows in columns_of(fragments)
        for line in _lines(rows, number, next(columns), page)
    ]


def _lines(rows: list[Row], number: int, column: int, page: Page) -> Iterator[Line]:
    above = None
    for row in rows:
        main = max(row, key=lambda fragment: len(fragment.text))
        drop = None if above is None else (main.baseline - above) / main.size
        above = main.baseline
        right = max(fragment.right for fragment in row)
        is_bold = all(fragment.is_bold for fragment in row)
        line = Line(_text(row), number, row[0].left, right, drop, main.size, is_bold, column=column)
        top, bottom = main.baseline - 0.85 * main.size, main.baseline + 0.25 * main.size
        line.box = page.frame.shown(Box(line.left, top, right, bottom), main.turn)
        line.starts_raised, line.is_ocr = row[0].starts_raised, page.is_ocr
        for fragment in row:
            if is_raised(fragment, main) and MARK.fullmatch(fragment.text):
                line.superscripts += (fragment.text,)
                line.starts_raised |= fragment is row[0]
            else:
                line.superscripts += fragment.superscripts
        yield line


def _text(row: Row) -> str:
    parts = [row[0].text]
    for before, fragment in pairwise(row):
        # Some programs make bold type by printing it twice.
        if fragment.text != before.text or fragment.left - before.left > 1:
            parts.append(
                fragment.text
                if abs(fragment.left - before.right) < fragment.size / 10
                else f" {fragment.text}"
            )
    return "".join(parts)
