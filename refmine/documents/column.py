"""The references in one column of a table."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, count, islice
from typing import Any, BinaryIO

from refmine.documents.cells import entries_in_cell, reads_as_references
from refmine.documents.databases import citing, rows
from refmine.documents.databases.cells import is_a_databases
from refmine.doubts import Doubt, Warn
from refmine.errors import InputError, Problem, Report, worded
from refmine.folding import fold
from refmine.inputs.plain import length_fault
from refmine.inputs.tables import Row, Table, delimited, read_tables
from refmine.inputs.tables.table import SAMPLE_ROWS
from refmine.reference import Reference

_NAMES = (
    *("reference", "references", "referencia", "referencias", "referencia bibliografica"),
    *("referencias bibliograficas", "reference bibliographique", "riferimento", "riferimenti"),
    *("referenz", "literaturangabe", "raw reference", "reference text", "cited reference"),
    *("citation", "citations", "cita", "citas", "citacao", "citacoes", "citazione", "zitat"),
    *("bibliography", "bibliografia", "unstructured", "ref", "refs", "text", "texto", "raw"),
    *("cited references", "referencias citadas"),
)
_KEYS = {fold(name) for name in _NAMES}
# The keys of refmine's own JSON Lines, and those in which labelling tools keep spans.
_OWN_KEYS = {"text", "confidence", "language", "style", "work", "unknown"}
_LABELLED_KEYS = {"spans", "csl", "columns", "entities", "annotations"}
_SUMMARY = re.compile(r"summary|resum(?:en|o|e)|sumario|overview|totale?s|totais|pivot|dinamica")
_ONLY_A_TABLE = re.compile(
    r"(?:(?:.*?<body[^>]*>)?\s*+)(?:<(?:div|center)[^>]*>\s*)*<table.*?</tr>",
    re.DOTALL | re.IGNORECASE,
)
_PREVIEW_ROWS, _PREVIEW_COLUMNS, _PREVIEW_SHEETS = 5, 100, 10


class ColumnError(InputError):
    """A person has to choose the column. `previews` has the top of each sheet, as JSON values."""

    def __init__(self, source: str, place: str | None, cause: str, previews: Any = ()) -> None:
        super().__init__(source, place, cause)
        self.previews = list(previews)


def is_table(text: str) -> bool:
    return rows.looks_like(text) or delimited.looks_like_table(text, _KEYS)


def has_column(text: str, chosen: str) -> bool:
    """Whether a text that does not look like a table is one after all, given this choice."""
    if text.startswith("{"):
        return chosen.isdecimal() or fold(chosen) in map(fold, re.findall(r'"([^"]*)"\s*:', text))
    if chosen.isdecimal():
        return delimited.has_columns(text)
    return any(fold(chosen) in names for names in delimited.opening_names(text))


def is_page_of_a_table(text: str, chosen: str) -> bool:
    """Whether HTML opens with a table that has a column of references among others."""
    first_row = _ONLY_A_TABLE.match(text)
    names = [fold(name) for name in re.findall(r">([^<>]+)<", first_row[0])] if first_row else []
    names = list(filter(None, names))
    return (
        len(names) > 1
        and not {*_KEYS, fold(chosen)}.isdisjoint(names)
        and max(map(len, names)) < 60
    )


def is_table_of_objects(text: str) -> bool:
    """Whether JSON Lines are someone's own rows, rather than a format of labelled references."""
    keys: set[str] = set()
    for line in text.split("\n")[:SAMPLE_ROWS]:
        try:
            entry = json.loads(line)
        except (ValueError, RecursionError):
            continue
        if isinstance(entry, dict):
            keys.update(entry)
            if any(isinstance(entry.get(key), list) for key in ("label", "labels")):
                return False
    return bool(keys - _OWN_KEYS) and not keys & _LABELLED_KEYS


def read(
    stream: BinaryIO, source: str, report: Report, warn: Warn, chosen: str
) -> Iterator[Reference]:
    """The references of every sheet that has the chosen column, or one that can be found."""
    expected = [chosen] if chosen else [*_NAMES, *rows.EXPECTED]
    sheets = _Sheets(source, chosen)
    positions = count(1)
    found = sheets.with_references(read_tables(stream, source, report, expected=expected))
    for table, sample, name in found:
        all_rows = chain(sample, table.rows)
        if rows.holds_works(table, sample, name):
            works = chain(rows.works(table, all_rows, name), _more_works(found))
            what = rows.database_of(table) or worded("a table")
            yield from citing.references_of(works, source, what, report, warn)
        else:
            yield from _references(all_rows, name, source, report, positions)
    for sheet in sheets.passed_over:
        template = worded("the sheet %(sheet)s was passed over, as it seems to list no references")
        warn(Doubt(source, "sheet-passed-over", template, {"sheet": repr(sheet)}))


Found = tuple[Table, list[Row], str]


def _more_works(sheets: Iterator[Found]) -> Iterator[citing.Work]:
    """An export may be spread over sheets, and its records are numbered through them."""
    for table, sample, name in sheets:
        yield from rows.works(table, chain(sample, table.rows), name)


@dataclass
class _Sheets:
    source: str
    chosen: str
    passed_over: list[str] = field(default_factory=list)

    def with_references(self, tables: Iterator[Table]) -> Iterator[Found]:
        """A summary is read only if nothing else is: it may well rank the same references."""
        summaries, others = [], []
        was_found = False
        for table in tables:
            sample = list(islice(table.rows, SAMPLE_ROWS))
            if not self.chosen and _SUMMARY.search(fold(table.sheet or "")):
                summaries.append((table, sample))
            elif name := self._column(table, sample):
                was_found = True
                yield table, sample, name
            else:
                others.append((table, sample))
        for table, sample in summaries:
            if not was_found and (name := self._column(table, sample)):
                was_found = True
                yield table, sample, name
            else:
                others.append((table, sample))
        if others and not was_found:
            raise self._none_found(others)
        self.passed_over = [table.sheet for table, sample in others if table.sheet and sample]

    def _column(self, table: Table, sample: list[Row]) -> str | None:
        """A column that reads as references, or is named so; between several, the one with both."""
        if chosen := self.chosen:
            number = int(chosen) if chosen.isdecimal() and len(chosen) < 6 else 0
            return table.find(chosen) or (
                table.header[number - 1] if 0 < number <= len(table.header) else None
            )
        cells = {name: [row.cells[name] for row in sample] for name in table.header}
        named = [name for name in cells if fold(name) in _KEYS and not _are_counts(cells[name])]
        if rows.database_of(table):
            return rows.cited_column(table) or next(iter(named), None)
        likely = [
            name
            for name in cells
            if reads_as_references(cells[name]) or any(map(is_a_databases, cells[name][:5]))
        ]
        candidates = [name for name in likely if name in named] or likely or named
        if len(candidates) > 1:
            cause = worded("several columns may hold the references")
            place = table.sheet and f"sheet {table.sheet}"
            raise self._choose(place, cause, candidates, [(table, sample)])
        if not candidates and len(table.header) == 1 and not table.sheet:
            return table.header[0]
        return candidates[0] if candidates else None

    def _none_found(self, tables: list[tuple[Table, list[Row]]]) -> InputError:
        first = tables[0][0]
        if self.chosen:
            cause = worded("there is no column %(name)s", name=repr(self.chosen))
        elif database := rows.database_of(first):
            return citing.no_cited_references(self.source, database)
        else:
            cause = worded("no column seems to hold references")
            if first.find("title", "título") and first.find(
                "authors", "author", "autores", "autor"
            ):
                kind = worded("a table")
                said = worded(
                    "this is a file of records (%(kind)s) with no cited references", kind=kind
                )
                cause = f"{said}; {citing.USES}"
        return self._choose(
            None, cause, [name for each, _ in tables for name in each.header], tables
        )

    def _choose(
        self, place: str | None, cause: str, names: list[str], tables: list[tuple[Table, list[Row]]]
    ) -> ColumnError:
        listed = ", ".join(repr(name[:40]) for name in list(dict.fromkeys(names))[:30])
        advice = worded("choose one of %(columns)s", columns=listed)
        previews = [_preview(*each) for each in tables[:_PREVIEW_SHEETS]]
        return ColumnError(self.source, place, f"{cause}; {advice}", previews)


def _are_counts(cells: list[str]) -> bool:
    """`Citations` may be how often a work was cited, and `Ref` its code."""
    filled = [cell for cell in cells if cell]
    return bool(filled) and not any(
        re.search(r"[^\W\d]{3}.*\s|\s.*[^\W\d]{3}|://|^10\.\d+/|[^\0-\u2e7f]", cell[:200])
        for cell in filled
    )


def _preview(table: Table, sample: list[Row]) -> dict[str, Any]:
    header = table.header[:_PREVIEW_COLUMNS]
    cells = [[row.cells[name][:200] for name in header] for row in sample[:_PREVIEW_ROWS]]
    return {"sheet": table.sheet, "header": [name[:200] for name in header], "rows": cells}


def _references(
    found: Iterator[Row], name: str, source: str, report: Report, positions: Iterator[int]
) -> Iterator[Reference]:
    for row in found:
        entries = entries_in_cell(row.cells.pop(name))
        if not entries:
            cause = worded("the cell under %(name)s is empty", name=repr(name))
            report(Problem(source, row.place, cause, " ".join(row.cells.values()).strip()))
        for entry in entries:
            if fault := length_fault(entry.text):
                report(Problem(source, row.place, fault, entry.text))
            else:
                origin = {"name": source, "position": next(positions), **row.origin}
                yield replace(entry, columns=row.cells, source=origin)
