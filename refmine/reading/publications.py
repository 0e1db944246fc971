"""Read what is to be linked to journals: the rows of a table of publications, or references."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from tempfile import SpooledTemporaryFile
from typing import BinaryIO, cast

from refmine.errors import InputError, Problem, Report, worded
from refmine.inputs.kinds import RECORDS, Kind, detect_kind
from refmine.inputs.streams import CHUNK_SIZE
from refmine.journals.cells import ISSN_COLUMNS, read_rows
from refmine.journals.model import Publication
from refmine.journals.publications import COLUMNS, from_cells, from_reference
from refmine.parsing import parse_stream
from refmine.reading import Split, read_references
from refmine.records import add_record
from refmine.reference import Reference
from refmine.segmenters import Segmenter

_TABLES = (
    Kind.TABLE,
    Kind.TEXT,
    Kind.MARKDOWN,
    Kind.OFFICE,
    Kind.OLD_OFFICE,
    Kind.HTML_TABLE,
    Kind.JSON,
    Kind.JSON_LINES,
)
_SPOOL_BYTES = 16 * 2**20


def read_publications(
    stream: BinaryIO,
    source: str,
    report: Report,
    segmenter: Segmenter,
    *,
    split: Split = Split.AUTO,
    column: str | None = None,
) -> Iterator[Publication]:
    """One for each row or reference. `column` names a table's column of whole references."""
    with SpooledTemporaryFile(_SPOOL_BYTES) as spool:
        shutil.copyfileobj(stream, spool)
        file = cast(BinaryIO, spool)
        file.seek(0)
        kind = detect_kind(file.read(CHUNK_SIZE), source)
        is_table = not column and kind in _TABLES and _is_table(file, source)
        file.seek(0)
        if is_table:
            yield from _rows(file, source, report)
        elif kind in RECORDS:
            yield from _records(file, source, report, kind)
        else:
            yield from map(from_reference, _parsed(file, source, report, segmenter, split, column))


def _is_table(file: BinaryIO, source: str) -> bool:
    file.seek(0)
    try:
        found = read_rows(file, source, lambda _: None, COLUMNS)[0].found.keys()
    except InputError:
        return False  # the reader of references will say what is wrong, if anything is
    names_work = bool(found & {"title", "doi", "url"}) and "reference" not in found
    return names_work or bool(found & {"journal", *ISSN_COLUMNS})


def _rows(file: BinaryIO, source: str, report: Report) -> Iterator[Publication]:
    """A row that cannot be read still has its place, so that output lines up with input."""
    broken: list[Publication] = []

    def note(problem: Problem) -> None:
        report(problem)
        broken.append(Publication(text=problem.text))

    is_empty = True
    for row in read_rows(file, source, note, COLUMNS)[1]:
        is_empty = False
        yield from broken
        broken.clear()
        yield from_cells(row.cells)
    yield from broken
    if is_empty and not broken:
        raise InputError(source, None, worded("the table has no rows"))


def _records(file: BinaryIO, source: str, report: Report, kind: Kind) -> Iterator[Publication]:
    from refmine.reading.records import items_in

    for item in items_in(kind, file, source, report):
        yield replace(from_reference(Reference("", csl=item)), columns={"id": str(item["id"])})


def _parsed(
    file: BinaryIO,
    source: str,
    report: Report,
    segmenter: Segmenter,
    split: Split,
    column: str | None,
) -> Iterator[Reference]:
    """Labels that the file has are kept: they may be a person's."""
    found = read_references(
        file, source, split=split, report=report, column=column, segmenter=segmenter
    )
    for is_labelled, run in groupby(found, lambda each: bool(each.spans or each.csl)):
        if is_labelled:
            yield from (each if each.csl else add_record(each) for each in run)
        else:
            yield from parse_stream(run, segmenter)
