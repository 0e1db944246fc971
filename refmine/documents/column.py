"""The references in one column of a table."""

import json
from collections.abc import Iterator
from itertools import chain, count, islice
from typing import BinaryIO

from refmine.documents.lists.wording import reference_odds
from refmine.errors import InputError, Problem, Report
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
)
_KEYS = {fold(name) for name in _NAMES}
# The keys of refmine's own JSON Lines, and those in which labelling tools keep spans.
_OWN_KEYS = {"text", "confidence", "language", "style", "work", "unknown"}
_LABELLED_KEYS = {"spans", "csl", "columns", "entities", "annotations"}


def is_table(text: str) -> bool:
    return delimited.looks_like_table(text, _KEYS)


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


def read(stream: BinaryIO, source: str, report: Report, chosen: str | None) -> Iterator[Reference]:
    """The references of every sheet that has the chosen column, or one that can be found."""
    headers = []
    was_found, positions = False, count(1)
    for table in read_tables(stream, source, report, expected=[chosen] if chosen else _NAMES):
        sample = list(islice(table.rows, SAMPLE_ROWS))
        if name := _chosen(table, chosen) if chosen else _found(table, sample, source, was_found):
            was_found = True
            yield from _references(chain(sample, table.rows), name, source, report, positions)
        headers += table.header
    if headers and not was_found:
        cause = f"there is no column {chosen!r}" if chosen else "no column seems to hold references"
        raise InputError(source, None, f"{cause}; choose one of {_listed(headers)} with --column")


def _chosen(table: Table, chosen: str) -> str | None:
    is_position = chosen.isdecimal() and len(chosen) < 6 and 0 < int(chosen) <= len(table.header)
    return table.find(chosen) or (table.header[int(chosen) - 1] if is_position else None)


def _found(table: Table, sample: list[Row], source: str, is_extra: bool) -> str | None:
    """A column that reads as references, or is named so; between several, the one with both."""
    likely = [name for name in table.header if _reads_as_references(sample, name)]
    named = [name for name in table.header if fold(name) in _KEYS]
    candidates = [name for name in likely if name in named] or likely or named
    if len(candidates) > 1:
        cause = f"several columns may hold the references; choose one of {_listed(candidates)}"
        raise InputError(source, table.sheet and f"sheet {table.sheet}", f"{cause} with --column")
    if not candidates and len(table.header) == 1 and not (table.sheet or is_extra):
        return table.header[0]
    return candidates[0] if candidates else None


def _reads_as_references(sample: list[Row], name: str) -> bool:
    texts = [text for row in sample if (text := row.cells[name])]
    likely = sum(len(text) > 25 and reference_odds(text) > 0.5 for text in texts)
    return likely > max(len(texts) * 0.4, len(sample) * 0.1)


def _references(
    rows: Iterator[Row], name: str, source: str, report: Report, positions: Iterator[int]
) -> Iterator[Reference]:
    for place, cells in rows:
        text = cells.pop(name)
        if "\n" in text:
            text = " ".join(filter(None, map(str.strip, text.split("\n"))))
        if cause := length_fault(text) if text else f"the cell under {name!r} is empty":
            report(Problem(source, place, cause, text or " ".join(cells.values()).strip()))
        else:
            yield Reference(
                text, columns=cells, source={"name": source, "position": next(positions)}
            )


def _listed(names: list[str]) -> str:
    return ", ".join(repr(name[:40]) for name in list(dict.fromkeys(names))[:30])
