"""The tables of an HTML page, which many programs save with the ending `.xls`."""

import re
import unicodedata
from collections.abc import Collection, Iterator

from refmine.inputs.html import parse_html
from refmine.inputs.tables.table import Record, Table, build
from refmine.inputs.xml import Element

_SPACES = re.compile(r"[ \t\r\n\f\xa0]+")
_WIDEST_CELL = 100


def read(text: str, source: str, expected: Collection[str]) -> Iterator[Table]:
    """A table that holds others only lays them out. Each is a sheet, named by its number."""
    root = parse_html(text, source)
    tables = () if root is None else root.iter("table")
    inner = [table for table in tables if table.find(".//table") is None]
    for number, table in enumerate(inner, 1):
        sheet = str(number) if len(inner) > 1 else None
        yield from build(_records(table), source, expected, sheet=sheet, unit="row")


def _records(table: Element) -> Iterator[Record]:
    #: By column, the last row that a cell from above covers.
    covered: dict[int, int] = {}
    for number, row in enumerate(table.iter("tr"), 1):
        cells: list[str] = []
        for cell in row.iter("td", "th"):
            while covered.get(len(cells), 0) >= number:
                cells.append("")
            if (height := _span(cell, "rowspan")) > 1:
                covered[len(cells)] = number + height - 1
            cells += [_text(cell)] + [""] * (min(_span(cell, "colspan"), _WIDEST_CELL) - 1)
        yield number, cells


def _span(cell: Element, name: str) -> int:
    value = cell.get(name, "")
    return int(value) if value.isdecimal() and len(value) < 7 else 1


def _text(cell: Element) -> str:
    pieces = []
    for part in cell.xpath(".//text()[not(parent::style|parent::script)]|.//br|.//p|.//div|.//li"):  # type: ignore[union-attr]
        pieces.append(_SPACES.sub(" ", part) if isinstance(part, str) else "\n")
    return unicodedata.normalize("NFC", "".join(pieces))
