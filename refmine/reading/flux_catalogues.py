"""The files that a base is built from, told by content."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from refmine.errors import InputError, Problem, Report, worded
from refmine.formats import bibtex, csl, ris
from refmine.formats.corpora import reader_for
from refmine.inputs.kinds import RECORDS, Kind, detect_kind, opening_text
from refmine.inputs.streams import peek
from refmine.inputs.tables import read_table
from refmine.reading import read_references
from refmine.reading.records import items_in
from refmine.reference import CslItem, Reference

#: Each CSL variable, and what exports in English, Spanish and Portuguese call its column.
COLUMNS = {
    variable: (variable, *names.split("|"))
    for variable, names in {
        "author": "authors|creator|autor|autores|autor(es)|dc.contributor.author|dc.creator",
        "editor": "editors|editores|organizador|organizadores",
        "title": "article title|document title|título|dc.title",
        "container-title": "journal|publication title|source title|booktitle|revista|periódico"
        "|source|fuente|fonte",
        "issued": "year|publication year|date|año|ano|fecha|data|dc.date.issued",
        "volume": "vol|volumen",
        "issue": "number|número|fascículo",
        "page": "pages|páginas|page start|start page",
        "publisher": "editorial|editora|dc.publisher",
        "publisher-place": "location|place|address|city|lugar|ciudad|local|cidade",
        "edition": "edición|edição",
        "genre": "degree",
        "collection-title": "series|serie|colección|coleção",
    }.items()
}
_FORMATTED_NUMBER = re.compile(r"(\d[.,' ]\d{3}|\d+)(?:[.,]00?)?")
_LABELLED_LINE = re.compile(r'"spans"\s*:\s*\[\s*\{')


def read_catalogues(
    files: Iterable[tuple[BinaryIO, str]], report: Report
) -> Iterator[CslItem | Reference]:
    """The records and labelled references of (stream, source) pairs.

    The BibTeX files share their macros and `crossref` targets.
    """
    databases = []
    for stream, source in files:
        head, stream = peek(stream)
        kind = detect_kind(head, source)
        text = (
            "" if kind in (Kind.OFFICE, Kind.OLD_OFFICE, Kind.PDF) else opening_text(head, source)
        )
        is_json = kind in (Kind.JSON, Kind.JSON_LINES)
        if (
            kind is Kind.XML
            or reader_for(head, source)
            or (is_json and _LABELLED_LINE.search(text))
        ):
            yield from _labelled(stream, source, report)
        elif is_json:
            yield from csl.read_items(stream, source, report)
        elif kind is Kind.RIS or (kind is Kind.TEXT and ris.looks_like(text)):
            yield from ris.read_items(stream, source, report)
        elif kind is Kind.BIBTEX or (kind is not Kind.TABLE and bibtex.looks_like(text)):
            databases.append((source, bibtex.read_text(stream, source)))
        elif kind in RECORDS:
            yield from items_in(kind, stream, source, report)
        else:
            yield from _rows(stream, source, report)
    yield from bibtex.read_databases(databases, report)


def _labelled(stream: BinaryIO, source: str, report: Report) -> Iterator[Reference]:
    unlabelled = 0
    for reference in read_references(stream, source, report=report):
        unlabelled += not reference.spans
        yield reference
    if unlabelled:
        report(
            Problem(
                source,
                None,
                worded(
                    "references without labels left out: %(unlabelled)s",
                    unlabelled=unlabelled,
                ),
            )
        )


def _rows(stream: BinaryIO, source: str, report: Report) -> Iterator[CslItem]:
    expected = [name for names in COLUMNS.values() for name in names]
    table = read_table(stream, source, report, expected=expected)
    columns = {
        variable: name for variable, names in COLUMNS.items() if (name := table.find(*names))
    }
    if len(columns) < 2:
        raise InputError(
            source,
            None,
            worded(
                "expected BibTeX, RIS, CSL-JSON, labelled references, or a table whose header "
                "names fields such as author, title, journal and year"
            ),
        )
    for row in table.rows:
        yield {variable: _value(row.cells[name]) for variable, name in columns.items()}


def _value(cell: str) -> str:
    """Undo a spreadsheet's `12.0` and `1,996`, and DSpace's two bars between values."""
    cell = unicodedata.normalize("NFKC", cell)
    if number := _FORMATTED_NUMBER.fullmatch(cell):
        return re.sub(r"\D", "", number[1])
    return cell.replace("||", "; ")
