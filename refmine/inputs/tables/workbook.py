"""The sheets of an XLSX or XLS file."""

import io
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from typing import Any
from zipfile import ZipFile

from refmine.errors import InputError, worded
from refmine.inputs import limits
from refmine.inputs.packages import Package, package_of
from refmine.inputs.tables.table import Record, Table, build

_MAX_ROWS = 1_048_576
_MAX_CELLS = 50_000_000
# Excel writes control characters so, and openpyxl leaves them.
_ESCAPE = re.compile(r"_x00([01][0-9A-Fa-f])_")
_CONTROLS = {"0A": "\n", "0B": "\n", "0D": ""}


def read(data: bytes, source: str, expected: Collection[str]) -> Iterator[Table]:
    from openpyxl import load_workbook

    with limits.open_archive(data, source) as archive:
        if package_of(archive) is not Package.XLSX:
            raise InputError(
                source, None, worded("this is not an XLSX workbook; save it as XLSX or CSV")
            )
        _check_parts(archive, source)
    with _damage_named(source, None), warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield from build(_records(sheet, source), source, expected, sheet=sheet.title)


def read_old(data: bytes, source: str, expected: Collection[str]) -> Iterator[Table]:
    """Excel 97 to 2003, which is what Web of Science calls Excel."""
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    except Exception:  # xlrd too meets damage with any error
        cause = worded("this is an old Word file, or an encrypted or damaged office file")
        advice = worded("save it as DOCX or XLSX with no password")
        raise InputError(source, None, f"{cause}; {advice}") from None
    for sheet in book.sheets():
        if not sheet.visibility:
            rows = ([*map(_text, sheet.row_values(index))] for index in range(sheet.nrows))
            yield from build(enumerate(rows, 1), source, expected, sheet=sheet.name)


def _check_parts(archive: ZipFile, source: str) -> None:
    """openpyxl follows links to parts of any name, and would expand the entities in them."""
    size = 0
    for member in archive.infolist():
        with archive.open(member) as part:
            opening = part.read(4096).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        if opening[:1] in b"<":
            size += member.file_size
            if b"<!ENTITY" in opening:
                raise InputError(source, member.filename, worded("XML entities are not allowed"))
    if size > limits.MAX_UNZIPPED_BYTES:
        limit = limits.MAX_UNZIPPED_BYTES >> 20
        raise InputError(source, None, worded("the file expands to over %(limit)s MB", limit=limit))


def _records(sheet: Any, source: str) -> Iterator[Record]:
    # Many programs state a sheet's size wrongly.
    sheet.reset_dimensions()
    cells = 0
    with _damage_named(source, f"sheet {sheet.title}"):
        for number, values in enumerate(map(_filled, sheet.iter_rows(values_only=True)), 1):
            cells += len(values)
            if number > _MAX_ROWS or cells > _MAX_CELLS:
                cause = worded(
                    "a sheet may have %(rows)s rows and %(cells)s cells",
                    rows=_MAX_ROWS,
                    cells=_MAX_CELLS,
                )
                raise InputError(source, f"sheet {sheet.title}", cause)
            yield number, [_text(value) for value in values]


def _filled(values: Sequence[Any]) -> Sequence[Any]:
    """A row up to its last value. A cell that has only a style can pad it to 16,384."""
    left, end = len(values) - values.count(None), 0
    while left:
        left -= values[end] is not None
        end += 1
    return values[:end]


@contextmanager
def _damage_named(source: str, place: str | None) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # openpyxl meets damage with whatever error its code happens to raise
        raise InputError(source, place, worded("the workbook is damaged")) from None


def _text(value: Any) -> str:
    match value:
        case None:
            return ""
        case str():
            value = _ESCAPE.sub(lambda code: _CONTROLS.get(code[1].upper(), " "), value)
            return unicodedata.normalize("NFC", value)
        case float() if value.is_integer():
            return str(int(value))
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case date() | time():
            return value.isoformat()
    return str(value)
