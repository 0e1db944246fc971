"""JSON Lines as a table: an object is a row, and its keys are the columns."""

import json
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, BinaryIO

from refmine.errors import Problem, Report, worded
from refmine.inputs.json_lines import load_line
from refmine.inputs.plain import read_lines
from refmine.inputs.tables.table import SAMPLE_ROWS, Row, Table


def read(stream: BinaryIO, source: str, report: Report) -> Iterator[Table]:
    """The header holds the keys of the first rows; a later row may bring others."""
    rows = _rows(stream, source, report)
    if sample := list(islice(rows, SAMPLE_ROWS)):
        blank = {name: "" for row in sample for name in row.cells}
        yield Table(
            list(blank), (Row(place, blank | cells) for place, cells in chain(sample, rows))
        )


def _rows(stream: BinaryIO, source: str, report: Report) -> Iterator[Row]:
    for number, line in read_lines(stream, source, report):
        try:
            entry = load_line(line) if line.strip() else {}
            if not isinstance(entry, dict):
                raise ValueError(worded("expected an object"))
            cells = {_text(key): _text(value) for key, value in entry.items()}
        except ValueError as error:
            report(Problem(source, f"line {number}", str(error), line))
        else:
            if any(cells.values()):
                yield Row(f"line {number}", cells)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else json.dumps(value, ensure_ascii=False)
    if "\0" in value:
        raise ValueError(worded("a string holds a null character"))
    return unicodedata.normalize("NFC", value).strip()
