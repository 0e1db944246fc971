"""CSV and its kin: any usual separator, and the slips of files that were written by hand."""

import csv
import re
from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import BinaryIO

from refmine.errors import Problem, Report, worded
from refmine.folding import fold
from refmine.inputs.limits import MAX_CHARACTERS, MAX_LINES
from refmine.inputs.plain import read_long_lines
from refmine.inputs.tables.table import SAMPLE_ROWS, Record, Table, build, find_header

Numbered = tuple[int, str]

_SEPARATORS = "\t;,|"
# No line holds one, so each is a single cell.
_NO_SEPARATOR = "\0"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
# What a table that was copied from a chat or a README has above and below it.
_FENCE = re.compile(r" {0,3}(?:`{3,}|~{3,})\w*\s*")
_QUOTED = re.compile(r'(?:[^"]++|"")*+')
_SPACES = re.compile(" *")
_SHORT_LOOK = 200


def read(
    stream: BinaryIO, source: str, report: Report, expected: Collection[str]
) -> Iterator[Table]:
    lines = read_long_lines(stream, source, report)
    sample = list(_opening(lines))
    if sample and (declared := _DECLARED.fullmatch(sample[0][1])) and declared[1] in _SEPARATORS:
        separator, sample = declared[1], sample[1:]
    else:
        separator = _separator(sample, expected)
    records = _records(chain(sample, lines), separator, source, report)
    return build(records, source, expected, report=report)


def looks_like_table(text: str, expected: Collection[str]) -> bool:
    """Whether a text that might be a plain list starts with a header and several columns."""
    sample = list(_opening(iter(enumerate(text.split("\n"))), SAMPLE_ROWS))
    separator = _separator(sample, expected)
    rows = _sample_rows(sample, separator)
    if separator == _NO_SEPARATOR or len(rows) < 2:
        return False
    start, names = find_header(rows, expected)
    if sum(map(bool, names)) < 2 or start > 5:
        return False
    is_regular = all(len(row) == len(names) for row in rows[start:-1])
    is_terse = all(len(name) < 30 and not name.endswith(".") for name in names)
    is_tight = separator + " " not in "".join(
        line for _, line in sample if line.startswith(names[0])
    )
    return is_terse and (
        _has_expected([names], expected) or (is_regular and is_tight and len(rows) > 2)
    )


def opening_names(text: str) -> Iterator[set[str]]:
    """The folded cells of each of the first lines, under any separator."""
    for line in islice(filter(str.strip, text.split("\n", 30)[:30]), 10):
        yield {
            fold(cell) for cell in re.split(f"[{_SEPARATORS}]", line[:10_000]) if len(cell) < 200
        }


def has_columns(text: str) -> bool:
    """Whether something other than the punctuation of prose cuts the first rows alike."""
    return _separator(list(_opening(iter(enumerate(text.split("\n"))))), ()) != _NO_SEPARATOR


def _opening(lines: Iterator[Numbered], rows: int = 4 * SAMPLE_ROWS) -> Iterator[Numbered]:
    """The first lines. Those inside a quoted cell hardly count, so that a long cell is whole."""
    left, is_quoted = float(rows), False
    for line in lines:
        yield line
        is_quoted ^= line[1].count('"') % 2 == 1
        left -= 0.005 if is_quoted else 1
        if left <= 0:
            return


def _separator(sample: list[Numbered], expected: Collection[str]) -> str:
    """The separator that cuts most rows alike, unless it is only the punctuation of their text."""
    best, best_score = _NO_SEPARATOR, 0.5
    for separator in _SEPARATORS:
        rows = _sample_rows(sample, separator)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            continue
        [(width, count)] = widths.most_common(1)
        start = next(index for index, row in enumerate(rows) if len(row) == width)
        score = count / (len(rows) - min(start, 5, len(rows) // 2)) + min(width, 50) / 1000
        later = [cell for row in rows for cell in row[1:]]
        is_prose = separator in ",;" and sum(cell[:1] == " " for cell in later) > len(later) / 2
        if _has_expected([row for row in rows[:10] if len(row) > 1], expected):
            score += 1
        elif is_prose or _has_expected([row for row in rows[:1] if len(row) == 1], expected):
            score *= 0.4 if is_prose else 0.9
        if score > best_score:
            best, best_score = separator, score
    return best


def _has_expected(rows: list[list[str]], expected: Collection[str]) -> bool:
    headers = (row for row in rows if not any(map(str.isdigit, "".join(row))) or len(row) > 8)
    return any(fold(cell) in expected for row in headers for cell in row if len(cell) < 60)


def _sample_rows(sample: list[Numbered], separator: str) -> list[list[str]]:
    records = _records(sample, separator, "", lambda _: None, keep_spaces=True)
    return list(islice((cells for _, cells in records if "".join(cells).strip()), SAMPLE_ROWS))


def _records(
    lines: Iterable[Numbered],
    separator: str,
    source: str,
    report: Report,
    *,
    keep_spaces: bool = False,
) -> Iterator[Record]:
    """A quote that is never closed spoils one line, not the rest of the file."""
    lines = iter(lines)
    waiting: deque[Numbered] = deque()
    taken: list[Numbered] = []

    # After a long look ahead has failed, those within its reach are short, to keep time linear.
    looked_to = -1

    def feed(most_lines: int) -> Iterator[str]:
        size = 0
        while len(taken) < most_lines and size < MAX_CHARACTERS:
            if not (line := waiting.popleft() if waiting else next(lines, None)):
                return
            taken.append(line)
            size += len(line[1])
            yield line[1]

    while first := waiting.popleft() if waiting else next(lines, None):
        number, text = first
        if _FENCE.fullmatch(text):
            continue
        if '"' not in text:
            yield number, text.split(separator)
            continue
        taken[:] = [first]
        skips = not keep_spaces or f'{separator} "' in text
        more = feed(MAX_LINES if number > looked_to else _SHORT_LOOK)
        if (cells := _strictly(text, more, separator, skips)) is None:
            waiting.extendleft(reversed(taken[1:]))
            looked_to = max(looked_to, taken[-1][0] - 1)
            cells = _loosely(text, separator)
        if cells is None:
            cause = worded("a quoted cell is never closed")
            report(Problem(source, f"line {number}", cause, text))
        else:
            yield number, cells


def _strictly(text: str, more: Iterator[str], separator: str, skips: bool) -> list[str] | None:
    """The cells of a well-formed row, which may go on in `more` lines."""
    with suppress(csv.Error):
        return next(csv.reader([text], delimiter=separator, strict=True, skipinitialspace=skips))
    # The csv module's limit on a cell's length can be raised only for the whole process.
    cells, at = [], 0
    while at <= len(text):
        at = _end(_SPACES, text, at) if skips else at
        if text.startswith('"', at):
            parts, at = [], at + 1
            while (end := _end(_QUOTED, text, at)) == len(text):
                parts.append(text[at:])
                if (following := next(more, None)) is None:
                    return None
                text, at = following, 0
            cells.append("\n".join([*parts, text[at:end]]).replace('""', '"'))
            end += 1
            if end < len(text) and text[end] != separator:
                return None
        else:
            end = found if (found := text.find(separator, at)) >= 0 else len(text)
            cells.append(text[at:end])
        at = end + 1
    return cells


def _end(pattern: re.Pattern[str], text: str, start: int) -> int:
    return found.end() if (found := pattern.match(text, start)) else start


def _loosely(text: str, separator: str) -> list[str] | None:
    """The cells of a line whose quotes were not doubled, or are part of its text."""
    if text.count('"') % 2 and separator in ",;":
        return None
    pieces = text.split(separator)
    cells: list[str] = []
    start = 0
    for end, piece in enumerate(pieces):
        is_quoted = separator in ",;" and pieces[start].lstrip().startswith('"')
        # `"Ríos", en Mora` goes on after its quotation.
        goes_on = end + 1 < len(pieces) and pieces[end + 1].startswith(" ")
        if not is_quoted or (piece.rstrip().endswith('"') and not goes_on):
            cell = separator.join(pieces[start : end + 1])
            cells.append(cell.strip()[1:-1] if is_quoted else cell)
            start = end + 1
    return cells + ([separator.join(pieces[start:])] if start < len(pieces) else [])
