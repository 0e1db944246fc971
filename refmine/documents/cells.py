"""References in the cells of a table, whether a spreadsheet's or a document's."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from refmine.documents.databases.cells import cited_in, is_a_databases
from refmine.documents.lines import typed_line
from refmine.documents.lists import cut_into_entries
from refmine.documents.lists.wording import YEAR, reference_odds
from refmine.reference import Reference

ONLY_A_LABEL = re.compile(r"\s*[\[(]?\d{1,4}[.)\]]?\s*")


def reads_as_references(cells: Sequence[str]) -> bool:
    """Of a cell with several, the first is judged."""
    texts = [cell[:2_000] for cell in cells if cell]
    likely = sum(_is_likely(text) or _is_likely(text.partition("\n")[0]) for text in texts)
    return likely > max(len(texts) * 0.4, len(cells) * 0.1)


def entries_in_cell(cell: str) -> list[Reference]:
    """A line break may part two references, or only wrap one."""
    if (";" in cell or "|" in cell) and is_a_databases(cell):
        return [each for each in cited_in(cell) if each.text]
    if "\n" not in cell:
        return [Reference(cell)] if cell else []
    raw = cell.split("\n")
    texts = list(filter(None, map(str.strip, raw)))
    are_dated, are_likely = (
        [bool(YEAR.search(text)) for text in texts],
        list(map(_is_likely, texts)),
    )
    if sum(are_dated) < 2 and sum(are_likely) < 2:
        texts = [" ".join(texts)]
    elif not all(are_dated + are_likely):
        lines = [
            typed_line(text, number + 1, float(number > 0 and not raw[number - 1].strip()))
            for number, text in enumerate(raw)
            if text.strip()
        ]
        texts = [entry.text for entry in cut_into_entries(lines)]
    return list(map(Reference, texts))


def cells_beside_references(rows: Sequence[Sequence[str]]) -> set[tuple[int, int]]:
    """In a document's table with one column of references, the (row, column) of the rest.

    That is its header and its remarks. The number before a reference stays.
    """
    columns = list(zip_longest(*(row[:50] for row in rows[:50]), fillvalue=""))
    likely = [index for index, cells in enumerate(columns) if reads_as_references(cells)]
    if len(columns) < 2 or len(likely) != 1:
        return set()
    [own] = likely
    # A longer column is no remark: it may be the titles, beside the authors and years.
    if columns[own] != max(columns, key=lambda cells: sum(map(len, cells))):
        return set()
    has_header = not _is_likely(columns[own][0]) and not YEAR.search(columns[own][0])
    return {
        (number, index)
        for number, row in enumerate(rows)
        for index, cell in enumerate(row)
        if len(row) > 1
        and (
            (has_header and not number)
            or not (index == own or (index == own - 1 and ONLY_A_LABEL.fullmatch(cell)))
        )
    }


def _is_likely(text: str) -> bool:
    return len(text) > 25 and reference_odds(text) > 0.5
