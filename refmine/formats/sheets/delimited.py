"""CSV, with the byte-order mark that Excel needs to see that it is UTF-8."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from refmine.formats.sheets.rows import Cell, looks_like_formula, rows
from refmine.reference import Reference


def write(references: Iterable[Reference], columns: Sequence[str] | None = None) -> Iterator[bytes]:
    return write_rows(rows(references, columns))


def write_rows(table: Iterable[Iterable[Cell | None]]) -> Iterator[bytes]:
    """A line for each row. Spreadsheets are kept from running a cell as a formula."""
    line = io.StringIO()
    line.write("\ufeff")
    writer = csv.writer(line)
    for row in table:
        writer.writerow(map(_inert, row))
        yield line.getvalue().encode(errors="replace")
        line.seek(0)
        line.truncate()


def _inert(cell: Cell | None) -> Cell | None:
    return f"'{cell}" if cell and isinstance(cell, str) and looks_like_formula(cell) else cell
