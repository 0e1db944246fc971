"""The line numbers of a manuscript, where they have become part of its text."""

import re
from collections.abc import Iterator
from dataclasses import replace

from refmine.documents.lines import Line
from refmine.documents.lists.whole_lines import is_one_a_line

_LEADING = re.compile(r"(\d{1,5})(?:\s+|$)")
_TRAILING = re.compile(r"(?:^|\s)(\d{1,5})$")
_SHORTEST_RUN = 4
# Notes and the rows of a table count too, but seldom for this long.
_SURE_RUN = 25

#: The index of a line, and its number.
Numbered = tuple[int, re.Match[str]]


def without_line_numbers(lines: list[Line]) -> list[Line]:
    """Numbers may stand before or after every line, or every fifth."""
    leading = [(at, match) for at, line in enumerate(lines) if (match := _LEADING.match(line.text))]
    trailing = [
        (at, match)
        for at, line in enumerate(lines)
        if (match := _TRAILING.search(line.text, max(len(line.text) - 6, 0)))
    ]
    for numbers, step in ((leading, 1), (trailing, 1), (leading, 5), (trailing, 5)):
        runs = list(_runs([each for each in numbers if int(each[1][1]) % step == 0], step))
        if step * sum(map(len, runs)) < len(lines) / 2:
            runs = [run for run in runs if len(run) >= _SURE_RUN]
        bare = {at: _without(lines[at], match) for run in runs for at, match in run}
        # Or they are the numbers of a list whose entries fill one line each.
        if bare and not (step == 1 and _are_entries([each for each in bare.values() if each.text])):
            return [kept for at, line in enumerate(lines) if (kept := bare.get(at, line)).text]
    return lines


def _runs(numbers: list[Numbered], step: int) -> Iterator[list[Numbered]]:
    """Blank lines are counted too, and a running head is not."""
    runs: list[list[Numbered]] = []
    for at, match in numbers:
        for run in runs[-1:-4:-1]:
            last_at, last = run[-1]
            if 0 < int(match[1]) - int(last[1]) <= max(step, 3) and at - last_at <= step + 2:
                run.append((at, match))
                break
        else:
            runs.append([(at, match)])
    for run in runs:
        spread = run[-1][0] - run[0][0]
        if len(run) >= _SHORTEST_RUN and spread <= 1.15 * step * (len(run) - 1):
            yield run


def _without(line: Line, number: re.Match[str]) -> Line:
    width = len(number[0]) * line.em / 2
    if number.start():
        return replace(line, text=line.text[: number.start()].rstrip(), right=line.right - width)
    indent = width if line.size else len(number[0]) - len(number[1]) - 1
    text = line.text[number.end() :]
    left = line.left + indent
    return replace(line, text=text, left=left, right=line.right if line.size else left + len(text))


def _are_entries(lines: list[Line]) -> bool:
    return not lines or (not lines[0].size and is_one_a_line(lines[:500]))
