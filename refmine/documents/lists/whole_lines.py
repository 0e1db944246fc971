"""Telling a list of one reference a line from wrapped text, without the finder."""

from collections.abc import Sequence
from itertools import pairwise

from refmine.documents.lines import Line
from refmine.documents.lists import wording

# Nobody wraps text to fewer or more characters than these.
_WRAP_WIDTHS = range(20, 220)


def is_one_a_line(lines: Sequence[Line]) -> bool:
    """Whether the breaks between these lines are, nearly all, breaks between references."""
    if not (pairs := list(pairwise(lines))):
        return True
    widths = sorted(max(before.right, line.right) for before, line in pairs)
    if widths[-1] < _WRAP_WIDTHS.start:
        return True
    if sum(_is_complete(line) for _, line in pairs) > 0.6 * len(pairs):
        return True
    allowed = len(pairs) * (0.3 if widths[len(widths) * 9 // 10] >= _WRAP_WIDTHS.stop else 0.1)
    cut = sum(_break_odds(before, line) < 0 for before, line in pairs)
    undated = sum(not (_is_dated(before) and _is_dated(line)) for before, line in pairs)
    unfinished = sum(wording.ending_odds(before.text) < -2 for before, _ in pairs)
    return cut < allowed or (undated < 2 * allowed and unfinished < allowed)


def _break_odds(before: Line, line: Line) -> float:
    opening = wording.opening_odds(line.text)
    if (rest := wording.unlabelled(line.text)) != line.text:
        opening = max(opening, wording.opening_odds(rest) - 1)
    return opening + wording.ending_odds(before.text)


def _is_complete(line: Line) -> bool:
    text = wording.unlabelled(line.text)
    return wording.opening_odds(text) > 1 and wording.ending_odds(text) > 0 and _is_dated(line)


def _is_dated(line: Line) -> bool:
    return bool(wording.YEAR.search(line.text))
