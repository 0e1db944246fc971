"""Tables as people save them: CSV, workbooks, HTML and JSON Lines, as a header and rows of text."""

from collections.abc import Collection, Iterator
from typing import BinaryIO

from refmine.errors import InputError, Report, worded
from refmine.folding import fold
from refmine.inputs import limits
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.streams import peek
from refmine.inputs.tables import delimited, objects
from refmine.inputs.tables.table import Row, Table

__all__ = ["Row", "Table", "read_table", "read_tables"]


def read_table(
    stream: BinaryIO, source: str, report: Report, *, expected: Collection[str] = ()
) -> Table:
    """The first table with a column that `expected` names or, failing that, the first table."""
    first = None
    for table in read_tables(stream, source, report, expected=expected):
        if not expected or table.find(*expected):
            return table
        first = first or table
    if first is None:
        raise InputError(source, None, worded("the table is empty"))
    return first


def read_tables(
    stream: BinaryIO, source: str, report: Report, *, expected: Collection[str] = ()
) -> Iterator[Table]:
    """The file's table, or one for each visible sheet that is not empty. Rows are read lazily.

    `expected` holds names that columns may have, which helps to tell the header from a title.
    """
    head, stream = peek(stream)
    kind = detect_kind(head, source)
    keys = {fold(name) for name in expected}
    if kind in (Kind.OFFICE, Kind.OLD_OFFICE):
        from refmine.inputs.tables import workbook

        read = workbook.read if kind is Kind.OFFICE else workbook.read_old
        yield from read(limits.read_whole(stream, source, limits.MAX_FILE_BYTES), source, keys)
    elif kind in (Kind.HTML, Kind.HTML_TABLE):
        from refmine.inputs.tables import web

        yield from web.read(limits.read_markup(stream, source), source, keys)
    elif kind is Kind.JSON_LINES:
        yield from objects.read(stream, source, report)
    elif kind in (Kind.TABLE, Kind.TEXT, Kind.MARKDOWN):
        yield from delimited.read(stream, source, report, keys)
    else:
        raise InputError(
            source, None, worded("this is %(kind)s, not CSV, TSV, XLSX or JSON Lines", kind=kind)
        )
