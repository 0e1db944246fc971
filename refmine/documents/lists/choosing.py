"""From the finder's chances for each line to the groups of lines that are entries."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from refmine.documents.lines import Line
from refmine.documents.lists import judging, wording
from refmine.documents.lists.finder import Role
from refmine.documents.lists.finder.protocol import Floats
from refmine.documents.lists.headings import opens_list
from refmine.documents.lists.numbering import Number, number_of
from refmine.documents.lists.whole_lines import is_one_a_line
from refmine.segmenters import Segmenter

#: The indices of one entry's lines.
Group = list[int]

# In lines. A page's notes or a box may part an entry, or two entries of one list.
_WIDEST_BREAK = 12
_FEWEST_ENTRIES = 3
#: In a list of one reference a line, the log-odds added to a line's being one.
_WHOLE_LINE_ODDS = 3.5
_COUNTED_ODDS, _PAGE_HEAD_ODDS = 4.0, 6.0
_SURE = 0.9
_SAMPLE_LINES = 500


class Choice(NamedTuple):
    groups: list[Group]
    #: For every line, the log-odds that it starts an entry and does not continue one.
    odds: Floats
    #: For every line, the chance that the role it was given is wrong.
    risks: Floats
    #: The text is a list of one reference a line, which is changed only where that is sure.
    is_one_a_line: bool


def choose(lines: Sequence[Line], chances: Floats, segmenter: Segmenter | None) -> Choice:
    listed = chances[:, Role.STARTS] + chances[:, Role.CONTINUES]
    is_whole = listed.sum() > 0.7 * len(lines) and _is_whole(lines)
    inside = _log_odds(listed, 1 - listed) + _WHOLE_LINE_ODDS * is_whole
    inside[list(page_heads(lines))] -= _PAGE_HEAD_ODDS
    odds = _log_odds(chances[:, Role.STARTS], chances[:, Role.CONTINUES])
    odds += _WHOLE_LINE_ODDS * is_whole
    runs = list(_runs(_grouped(lines, np.flatnonzero(inside > 0).tolist(), odds, segmenter)))
    if not is_whole:
        runs = [rest for run in runs if (rest := _without_strays(run, lines, listed))]
    longest = max(map(len, runs), default=0)
    kept = (run for run in runs if is_whole or _is_list(run, longest, lines, chances))
    risks = np.maximum(_risks(inside), _risks(odds) * (inside > 0))
    return Choice([group for run in kept for group in run], odds, risks, is_whole)


def take_all(lines: Sequence[Line], chances: Floats, segmenter: Segmenter | None) -> Choice:
    is_whole = _is_whole(lines)
    others = chances[:, Role.CLUTTER] + chances[:, Role.OUTSIDE] * is_whole
    odds = _log_odds(chances[:, Role.STARTS] + others, chances[:, Role.CONTINUES])
    odds += _WHOLE_LINE_ODDS * is_whole
    groups = _grouped(lines, range(len(lines)), odds, segmenter)
    return Choice(groups, odds, _risks(odds), is_whole)


def page_heads(lines: Sequence[Line]) -> Iterator[int]:
    """Smaller type, set off at a page's top. In a short document a running head never repeats."""
    for index, (line, after) in enumerate(pairwise(lines)):
        if line.drop is None and line.size < 0.9 * after.size and (after.drop or 0) > 2.5:
            yield index


def _risks(odds: Floats) -> Floats:
    return 1 / (1 + np.exp(abs(odds)))


def _log_odds(chances: Floats, against: Floats) -> Floats:
    return np.log(np.maximum(chances, 1e-9) / np.maximum(against, 1e-9))


def _is_whole(lines: Sequence[Line]) -> bool:
    return bool(lines) and not lines[0].size and is_one_a_line(lines[:_SAMPLE_LINES])


def _grouped(
    lines: Sequence[Line], indices: Sequence[int], odds: Floats, segmenter: Segmenter | None
) -> list[Group]:
    """What the list's numbers and the segmenter say of a break is added to `odds`."""
    awaited = None
    for index in indices:
        if number := number_of(lines[index].text):
            odds[index] += _COUNTED_ODDS * (number == awaited)
            awaited = Number(number.value + 1, number.style) if odds[index] > 0 else awaited
    starts = [0, *(at for at, index in enumerate(indices) if at and odds[index] > 0), len(indices)]
    doubtful = [at for at, index in enumerate(indices) if at and abs(odds[index]) < judging.DOUBT]

    def text(start: int, end: int) -> str:
        return " ".join(lines[index].text for index in indices[start : min(end, start + 20)])

    breaks = [
        (text(starts[bisect_left(starts, at) - 1], at), text(at, starts[bisect_right(starts, at)]))
        for at in doubtful
    ]
    odds[[indices[at] for at in doubtful]] += judging.opinions(breaks, segmenter)
    groups: list[Group] = []
    for index in indices:
        if odds[index] > 0 or not groups or index - groups[-1][-1] > _WIDEST_BREAK:
            groups.append([])
        groups[-1].append(index)
    return groups


def _runs(groups: list[Group]) -> Iterator[list[Group]]:
    start = 0
    for end, group in enumerate(groups, 1):
        if end == len(groups) or groups[end][0] - group[-1] > _WIDEST_BREAK:
            yield groups[start:end]
            start = end


def _without_strays(run: list[Group], lines: Sequence[Line], listed: Floats) -> list[Group]:
    """At either end of a list, a doubtful line that reads as no reference is not one."""

    def is_stray(group: Group) -> bool:
        text = " ".join(lines[index].text for index in group)
        return listed[group].mean() < _SURE and wording.reference_odds(text) < -1

    kept = [at for at, group in enumerate(run) if not is_stray(group)]
    return run[kept[0] : kept[-1] + 1] if kept else []


def _is_list(run: list[Group], longest: int, lines: Sequence[Line], chances: Floats) -> bool:
    """Entries far from any other need a heading, to be most of a short text, or to be plain."""
    first, size = run[0][0], sum(map(len, run))
    if size > len(lines) / 4 or any(opens_list(x.text) for x in lines[max(first - 3, 0) : first]):
        return True
    outside = chances[:, Role.OUTSIDE]
    if len(run) == longest or len(run) > _WIDEST_BREAK:
        return len(run) >= _FEWEST_ENTRIES
    sure = sum(outside[group].max() < 1 - _SURE for group in run)
    return sure >= _FEWEST_ENTRIES and outside[first : run[-1][-1] + 1].mean() < 0.25
