"""XLSX. A ZIP archive's index comes last, so the file is built on disk and then sent."""

import re
from collections.abc import Iterable, Iterator, Sequence
from tempfile import SpooledTemporaryFile
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from refmine.formats.sheets.rows import SPOOL_BYTES, Cell, looks_like_formula, rows
from refmine.inputs.streams import CHUNK_SIZE
from refmine.reference import Reference

#: Excel's limit, less the header. Further rows go to further sheets.
MAX_SHEET_ROWS = 2**20 - 1
#: Excel's limit. The rest of a longer cell goes to a sheet of its own.
MAX_CELL_LENGTH = 32_767

_WIDTHS = {"text": 60, "author": 35, "title": 50, "container-title": 35, "publisher": 25, "DOI": 28}
# Excel reads `_x000D_` as one character.
_ESCAPE_LIKE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def write(references: Iterable[Reference], columns: Sequence[str] | None = None) -> Iterator[bytes]:
    table = rows(references, columns)
    header = next(table)
    book = Workbook(write_only=True)
    sheet = _add_sheet(book, header)
    overflow = _Overflow(book)
    for number, row in enumerate(table):
        if number and not number % MAX_SHEET_ROWS:
            sheet = _add_sheet(book, header)
        sheet.append([_cell(sheet, overflow.fitted(value)) for value in row])
    with SpooledTemporaryFile(SPOOL_BYTES) as file:
        book.save(file)
        file.seek(0)
        yield from iter(lambda: file.read(CHUNK_SIZE), b"")


class _Overflow:
    """A cell that is too long ends by naming the cell where it goes on."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._sheet: Any = None
        self._rows = 0

    def fitted(self, value: Cell) -> Cell:
        if not isinstance(value, str) or _fits(value):
            return value
        first, *rest = _pieces(value)
        self._sheet = self._sheet or self._book.create_sheet("Overflow")
        start = self._rows + 1
        for piece in rest:
            self._sheet.append([_text_cell(self._sheet, piece)])
            self._rows += 1
        return f"{first} […continued in Overflow!A{start}:A{self._rows}]"


def _fits(text: str, room: int = MAX_CELL_LENGTH) -> bool:
    """Excel counts UTF-16 units, and openpyxl the text as it is escaped."""
    if len(text) < room // 3:
        return True
    return len(_ESCAPE_LIKE.sub("_x005F_", text).encode("utf-16-le")) // 2 <= room


def _pieces(text: str) -> Iterator[str]:
    start, room = 0, MAX_CELL_LENGTH - 60
    while start < len(text):
        size = room
        while not _fits(text[start : start + size], room):
            size //= 2
        yield text[start : start + size]
        start += size


def _add_sheet(book: Workbook, header: list[Cell]) -> Any:
    sheet = book.create_sheet("References")
    sheet.freeze_panes = "A2"
    cells = [_text_cell(sheet, str(name)) for name in header]
    for number, cell in enumerate(cells, 1):
        cell.font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(number)].width = _WIDTHS.get(cell.value, 16)
    sheet.append(cells)
    return sheet


def _cell(sheet: Any, value: Cell) -> Any:
    if not isinstance(value, str):
        return value
    if value.startswith("#") or "_x" in value or looks_like_formula(value):
        return _text_cell(sheet, value)
    return value or None


def _text_cell(sheet: Any, text: str) -> Any:
    """Neither a formula nor an error code such as #N/A, even after someone edits it."""
    cell = WriteOnlyCell(sheet, _ESCAPE_LIKE.sub("_x005F_", text))
    cell.data_type = "s"
    cell.quotePrefix = looks_like_formula(text)
    return cell
