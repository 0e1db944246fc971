"""A table, and finding its header among rows of cells."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from refmine.errors import Problem, Report, worded
from refmine.folding import fold

SAMPLE_ROWS = 50

#: A line or row number, and the cells there.
Record = tuple[int, list[str]]

_DATUM = re.compile(r"[\W\d]*\d[Xx]?$|https?://")
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d\b")


class Row(NamedTuple):
    #: Where a message would point: `line 7`, or `sheet Datos, row 7`.
    place: str
    #: Trimmed text for every name in the header.
    cells: dict[str, str]

    @property
    def origin(self) -> dict[str, str | int]:
        """Its place, as a reference's `source` gives it."""
        sheet, _, place = self.place.rpartition(", ")
        unit, number = place.split()
        return ({"sheet": sheet.removeprefix("sheet ")} if sheet else {}) | {unit: int(number)}


@dataclass(frozen=True)
class Table:
    #: Distinct names, as written. A column without one is called `column 3`.
    header: list[str]
    #: The rows that are not empty. They can be read once.
    rows: Iterator[Row]
    sheet: str | None = None

    def find(self, *names: str) -> str | None:
        """The column with the first of these names that there is, in any case or spelling."""
        columns = {fold(column): column for column in reversed(self.header)}
        found = (name if name in self.header else columns.get(fold(name)) for name in names)
        return next(filter(None, found), None)


def build(
    records: Iterable[Record],
    source: str,
    expected: Collection[str],
    *,
    sheet: str | None = None,
    unit: str = "line",
    report: Report | None = None,
) -> Iterator[Table]:
    """The table in these records, if any has text.

    With `report`, a row wider than the header is a fault: its cells may have slipped.
    """
    filled = ((number, cells) for number, raw in records if (cells := _trimmed(raw)))
    sample = list(islice(filled, SAMPLE_ROWS))
    if not sample:
        return
    start, names = find_header([cells for _, cells in sample], expected)
    body = sample[start + bool(names) :]
    widths = [len(cells) for _, cells in body]
    is_strict = report and names and sum(size > len(names) for size in widths) <= len(widths) / 2
    header = _distinct(names, len(names) if is_strict else max([len(names), *widths]))
    # A table need not start in the first column.
    margin = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in sample[start:])
    unit = f"sheet {sheet}, row" if sheet else unit

    def rows() -> Iterator[Row]:
        for number, cells in chain(body, filled):
            if len(cells) > len(header) and is_strict and report:
                cause = worded(
                    "the row has %(count)s cells and the header %(names)s",
                    count=len(cells),
                    names=len(header),
                )
                advice = worded("put quotes round a cell that holds the separator")
                report(Problem(source, f"{unit} {number}", f"{cause}; {advice}", " ".join(cells)))
            elif cells != names:
                keys = header if len(cells) <= len(header) else _distinct(header, len(cells))
                padded = cells + [""] * (len(keys) - len(cells))
                skip = 0 if any(cells[:margin]) else margin
                yield Row(f"{unit} {number}", dict(zip(keys[skip:], padded[skip:], strict=True)))

    yield Table(header[margin:], rows(), sheet)


def find_header(rows: list[list[str]], expected: Collection[str]) -> tuple[int, list[str]]:
    """Where the table starts, below any title, and its names; none if it starts with data."""
    counts = [sum(map(bool, row)) for row in rows]
    usual = sorted(counts)[len(counts) * 3 // 4]
    full = [index for index, count in enumerate(counts) if count > usual / 2]
    named = [index for index in full[:10] if _is_header(rows[index])]
    for index in (*named, *range(min(full[0] + 1, 10))):
        is_before_data = all(earlier in named for earlier in full if earlier < index)
        if is_before_data and any(
            fold(cell) in expected for cell in rows[index] if len(cell) < 200
        ):
            return index, rows[index]
    if full[0] not in named:
        return full[0], []
    first = full[0]
    # Over one column of long texts, a title looks like a header; the nearer of the two is it.
    while usual == 1 and first + 1 in named and len(named) <= min(3, len(full) / 2):
        first += 1
    return first, rows[first]


def _is_header(cells: list[str]) -> bool:
    names = [cell for cell in cells if cell]
    data = sum(
        bool(_DATUM.match(name) or (len(name) > 25 and _YEAR.search(name))) for name in names
    )
    return data <= len(names) / 12 and (len(names) > 3 or max(map(len, names)) < 60)


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _distinct(names: list[str], width: int) -> list[str]:
    seen: Counter[str] = Counter()
    header = []
    for position in range(width):
        name = " ".join(names[position].split()) if position < len(names) else ""
        name = base = name or f"column {position + 1}"
        while seen[name]:
            seen[base] += 1
            name = f"{base} ({seen[base]})"
        seen[name] += 1
        header.append(name)
    return header
