"""The header and rows that CSV and XLSX share."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from tempfile import SpooledTemporaryFile

from refmine.errors import RefmineError, worded
from refmine.formats import origins
from refmine.formats.record import COMMON, ROLES, Record, printable
from refmine.reference import Reference

Cell = str | int | float

MAX_CARRIED_COLUMNS = 2_000
SPOOL_BYTES = 4 * 2**20

_DATES = ("issued", "accessed")
_TEXTS = (
    *("title", "container-title", "volume", "issue", "page", "publisher", "publisher-place"),
    *("edition", "genre", "collection-title", "collection-number", "number", "number-of-pages"),
    *("DOI", "URL", "ISBN", "ISSN", "PMID", "PMCID", "status", "note", "language"),
)
_OWN = ("text", "type", *ROLES, "year", *_TEXTS, "arXiv", *_DATES, "confidence")
_RARER = (
    *("supplement", "original-date", "locator", "authority", "jurisdiction", "section", "medium"),
    *("version", "scale", "event-title", "event-place", "archive", "archive_location"),
    *("director", "interviewer"),
)
#: After the input's columns, so that none of those moves.
_ADDED = (*origins.COLUMNS, "et-al", *_RARER, "other-fields")
_WRITTEN = {*COMMON, *_TEXTS, *_RARER}
# Spreadsheets skip leading space, and some take the full-width signs as well.
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


def looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(_FORMULA_SIGNS) or text.startswith(("\t", "\r"))


def rows(references: Iterable[Reference], columns: Sequence[str] | None) -> Iterator[list[Cell]]:
    """The header, then a row for each reference, with the columns that it came with.

    Any reference may bring a new column, so unless `columns` names them all, the rows wait in a
    temporary file until the last has been seen.
    """
    entries = ((_cells(reference), reference.columns) for reference in references)
    if columns is not None:
        yield from _table(entries, columns)
        return
    names: dict[str, str] = {}
    with SpooledTemporaryFile(SPOOL_BYTES) as spool:
        for cells, carried in entries:
            names.update(carried)
            spool.write(json.dumps([cells, dict(carried)]).encode() + b"\n")
        spool.seek(0)
        yield from _table(map(json.loads, spool), list(names))


def _table(
    entries: Iterable[tuple[list[Cell], Mapping[str, str]]], names: Sequence[str]
) -> Iterator[list[Cell]]:
    if len(names) > MAX_CARRIED_COLUMNS:
        raise RefmineError(
            worded(
                "the references came with over %(limit)s columns; export them as JSON",
                limit=MAX_CARRIED_COLUMNS,
            )
        )
    yield [*_OWN, *_headings(names), *(origins.beside(name, names) for name in _ADDED)]
    for cells, carried in entries:
        theirs = (printable(carried.get(name, "")) for name in names)
        yield [*cells[: len(_OWN)], *theirs, *cells[len(_OWN) :]]


def _headings(names: Sequence[str]) -> Iterator[str]:
    own = {name.casefold() for name in _OWN}
    taken = own | {name.casefold() for name in names}
    for name in names:
        if name.casefold() in own:
            while name.casefold() in taken:
                name += " (input)"
            taken.add(name.casefold())
        yield printable(name)


def _cells(reference: Reference) -> list[Cell]:
    record, origin = Record(reference), origins.origin_of(reference)
    facts = (origin.get(name, "") for name in origins.COLUMNS)
    return [
        printable(reference.text),
        record.type,
        *("; ".join(map(str, record.names(role))) for role in ROLES),
        int(record.year) if record.year else "",
        *(record[variable] for variable in _TEXTS),
        record.arxiv,
        *map(record.iso_date, _DATES),
        "" if reference.confidence is None else reference.confidence,
        *(printable(fact) if isinstance(fact, str) else fact for fact in facts),
        "; ".join(record.shortened),
        record.supplement,
        *map(record.text, _RARER[1:]),
        " | ".join(record.remarks(_WRITTEN)),
    ]
