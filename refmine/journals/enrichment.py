"""More ISSNs, titles and addresses for a catalogue's journals, from ROAD or the ISSN-L table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import BinaryIO

from refmine.errors import InputError, Problem, Report, worded
from refmine.journals import issns
from refmine.journals.catalogues import merged
from refmine.journals.cells import ISSN_COLUMNS, Columns, read_rows, web_address, year_in
from refmine.journals.model import Journal
from refmine.journals.names import MAX_NAME_LENGTH

_COLUMNS = {
    **ISSN_COLUMNS,
    "title": "title|key title|title proper|título",
    "other_title": "alternative title|other title|variant title",
    "publisher": "publisher|editorial",
    "url": "url|web",
    "place": "country|país",
    "start_year": "start year|first year|año de inicio",
}
#: ROAD's table has no header.
_ROAD_ORDER = ("issn", "linking_issn", "title", "other_title", "publisher", "url")


def enrich(
    journals: Sequence[Journal], stream: BinaryIO, source: str, report: Report
) -> list[Journal]:
    added = read_additions(journals, stream, source, report)
    return [merged(each, added[each.id]) if each.id in added else each for each in journals]


def read_additions(
    journals: Sequence[Journal], stream: BinaryIO, source: str, report: Report
) -> dict[str, Journal]:
    """By journal id, all that the file says of the editions that share its ISSN-L."""
    wanted = {number for journal in journals for number in journal.issns}
    records: dict[str, list[Journal]] = defaultdict(list)
    # Most of the ISSN-L table's millions of rows link a number to itself, and can be forgotten.
    for record in _records(stream, source, report, wanted):
        for number in record.issns:
            records[number].append(record)
    added = {}
    for journal in journals:
        own = [record for number in journal.issns for record in records.get(number, ())]
        kin = [record for each in own for record in records.get(each.linking_issn, ())]
        if own:
            added[journal.id] = reduce(merged, dict.fromkeys(own + kin))
    return added


def _records(stream: BinaryIO, source: str, report: Report, wanted: set[str]) -> Iterator[Journal]:
    columns, rows = read_rows(stream, source, report, _COLUMNS)
    if not columns.found.keys() & ISSN_COLUMNS:
        if not all(name.startswith("column ") for name in columns.header):
            raise columns.missing(
                source, worded("no column holds ISSNs; expected ROAD or the ISSN-L table")
            )
        columns.found = dict(zip(_ROAD_ORDER, columns.header, strict=False))
    is_empty = True
    for place, cells in rows:
        record = _record(columns, cells)
        if not (numbers := record.issns):
            report(Problem(source, place, worded("the row has no ISSN"), " ".join(cells.values())))
        elif numbers[1:] or record.titles or numbers[0] in wanted:
            yield record
        is_empty &= not numbers
    if is_empty:
        raise InputError(source, None, worded("the file holds no ISSNs"))


def _record(columns: Columns, cells: dict[str, str]) -> Journal:
    value = columns.values(cells)
    numbers = {name: issns.in_cell(value[name]) if value[name] else [] for name in ISSN_COLUMNS}
    titles = (value[name][:MAX_NAME_LENGTH] for name in ("title", "other_title"))
    return Journal(
        id="",
        titles=tuple(filter(None, titles)),
        linking_issn=next(iter(numbers.pop("linking_issn")), ""),
        other_issns=tuple(number for found in numbers.values() for number in found),
        publisher=value["publisher"][:MAX_NAME_LENGTH],
        place=value["place"][:MAX_NAME_LENGTH],
        start_year=year_in(value["start_year"]),
        url=web_address(value["url"]),
    )
