"""Each line's indent, gap, length and type size, against those of its neighbours."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from refmine.documents.lines import Line
from refmine.documents.lists.finder.tokens import Numbers

_REACH = 7


def measures(lines: Sequence[Line]) -> Iterator[Numbers]:
    """Columns of values between about -1 and 1, which are 0 where the page does not show them."""
    left, right, size, column, drop = np.array(
        [(line.left, line.right, line.size, line.column, line.drop) for line in lines], float
    ).T
    in_column = _around(column) == column[:, None]
    em = np.where(size > 0, size, 2.0)
    yield size > 0
    yield from _indents(np.where(in_column, _around(left), np.nan), em)
    yield from _lengths(lines, left, right, np.where(in_column, _around(right), np.nan), em)
    yield from _gaps(drop)
    scale = np.log(em)
    yield np.tanh(5 * (scale - np.median(scale)))
    for step in (-1, 1):
        yield np.tanh(6 * (scale - _around(scale)[:, _REACH + step]))
    yield np.tanh(6 * (scale - np.nanmean(_around(scale)[:, : _REACH + 1], axis=1)))
    yield in_column[:, _REACH + 1 :].mean(axis=1)
    yield ~in_column[:, _REACH - 1]


def _around(values: Numbers) -> Numbers:
    """A row for each line, with its own value in the middle and NaN beyond the document."""
    return sliding_window_view(np.pad(values, _REACH, constant_values=np.nan), 2 * _REACH + 1)


def _indents(lefts: Numbers, em: Numbers) -> Iterator[Numbers]:
    shifts = (lefts[:, _REACH, None] - lefts) / em[:, None]
    for step in (-1, 1):
        yield np.tanh(1.5 * shifts[:, _REACH + step])
        yield np.tanh(shifts[:, _REACH + step] / 8)
    # A far margin belongs to other text, such as a centred heading.
    sides = np.where((abs(shifts) > 0.4) & (abs(shifts) < 8), np.sign(shifts), 0)
    for half in (sides[:, :_REACH], sides[:, _REACH + 1 :]):
        yield np.tanh((half > 0).sum(axis=1) / 2)
        yield np.tanh((half < 0).sum(axis=1) / 2)
    yield np.tanh(np.fmax.reduce(shifts, axis=1) / 8)


def _lengths(
    lines: Sequence[Line], left: Numbers, right: Numbers, rights: Numbers, em: Numbers
) -> Iterator[Numbers]:
    letters = np.array([len(line.text) for line in lines])
    first_word = np.array([len(line.text[:80].partition(" ")[0]) for line in lines])
    edge = np.fmax.reduce(rights, axis=1)
    spare, width = edge - right, np.maximum(right - left, 1)
    yield np.log(letters + 1) / 2 - 2
    yield np.log(_widest(letters)) - 4.5
    yield spare / (spare + width)
    yield np.tanh(spare / em)
    # How much more room the line before had than this line's first word needs.
    room = (np.roll(spare, 1) - (first_word + 1) * width / np.maximum(letters, 1)) / em
    yield np.tanh(room / 1.5)
    yield np.tanh(room / 10)
    yield (abs(rights - edge[:, None]) < 0.12 * (spare + width)[:, None]).mean(axis=1)


def _widest(letters: Numbers) -> Numbers:
    return np.clip(np.fmax.reduce(_around(letters.astype(float)), axis=1), 10, 600)


def _gaps(drop: Numbers) -> Iterator[Numbers]:
    drops = _around(drop)
    yield np.isnan(drop)
    yield np.tanh(drop / 2)
    # The second tightest, since a formula or a misread line may sit closer than any other.
    tight = np.sort(drops, axis=1)[:, 1]
    for other in (tight, drops[:, _REACH - 1], drops[:, _REACH + 1]):
        yield np.tanh(3 * (drop - other))
        yield np.tanh((drop - other) / 2)
    yield (drops > tight[:, None] + 0.2).mean(axis=1)
