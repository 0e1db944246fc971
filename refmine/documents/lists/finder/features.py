"""What the networks see of a document's lines and of an entry's tokens.

A trained finder depends on every value here: raise VERSION with any change, and train again.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from refmine.documents.lines import Line, Markup
from refmine.documents.lists import headings, wording
from refmine.documents.lists.finder import geometry
from refmine.documents.lists.finder.tokens import Numbers, Shape, Tokens, tokenise
from refmine.documents.lists.numbering import BULLET, KEY, counting

VERSION = 1
BUCKETS = 2**15
#: How many hashes describe a line's start, its end, its words and its runs of shapes.
LINE_GROUPS = (20, 16, 24, 24)
TOKEN_GROUPS = (3,)

_ENDS = 200
_NUMBER = re.compile(r"\d{2,}")


class Features(NamedTuple):
    """A row for each line or token."""

    #: Rows of an embedding table, in groups that are summed.
    hashes: Numbers
    measures: Numbers


def of_lines(lines: Sequence[Line]) -> Features:
    texts = [_ends_of(line.text) for line in lines]
    bodies = [wording.unlabelled(text) for text in texts]
    tokens = tokenise(texts)
    label_sizes = np.array([len(a) - len(b) for a, b in zip(texts, bodies, strict=True)])
    columns = [
        *geometry.measures(lines),
        *_marks(lines),
        *_shares(tokens),
        *_wording(texts, bodies),
        *_headings(lines),
    ]
    measures = np.nan_to_num(np.array(columns, np.float32).T)
    return Features(_line_hashes(tokens, label_sizes), measures)


def of_tokens(tokens: Tokens) -> Features:
    looks, owners = tokens.looks, tokens.owners
    index = np.arange(len(looks))
    after = np.where(index + 1 < tokens.bounds[owners + 1], np.roll(looks, -1), 0)
    hashes = _bucketed(np.stack([tokens.words, looks, _mixed(looks, after)], axis=1), [1, 2, 3])
    is_year = tokens.shapes == Shape.YEAR
    years = np.concatenate([[0], np.cumsum(is_year)])
    first, end = tokens.bounds[owners], tokens.bounds[owners + 1]
    columns = [
        np.tanh((index - first) / 20),
        np.tanh((end - index) / 20),
        years[index] > years[first],
        years[end] > years[index],
    ]
    return Features(hashes, np.array(columns, np.float32).T)


def _ends_of(text: str) -> str:
    return text if len(text) <= 2 * _ENDS else f"{text[:_ENDS]} {text[-_ENDS:]}"


def _line_hashes(tokens: Tokens, label_sizes: Numbers) -> Numbers:
    first, end = tokens.bounds[:-1, None], tokens.bounds[1:, None]
    body = first + tokens.totals(tokens.offsets < label_sizes[tokens.owners])[:, None]
    words, looks = (np.append(each, np.uint32(0)) for each in (tokens.words, tokens.looks))

    def at(values: Numbers, places: Numbers) -> Numbers:
        return values[np.where((places >= first) & (places < end), places, -1)]

    def running(values: Numbers) -> Numbers:
        """A hash of the first value, one of the first two, and so on."""
        powers = np.uint32(8191) ** np.arange(values.shape[1], dtype=np.uint32)
        return np.cumsum(values * powers, axis=1, dtype=np.uint32)

    head, tail = at(looks, body + np.arange(8)), at(looks, end - 1 - np.arange(8))
    spread = first + np.arange(24) * np.maximum(end - first, 24) // 24
    trigrams = _mixed(_mixed(at(looks, spread), at(looks, spread + 1)), at(looks, spread + 2))
    parts = [
        (running(at(looks, first + np.arange(3))), [1, 2, 3]),
        (at(words, body + np.arange(4)), [4, 5, 5, 5]),
        (head, range(6, 14)),
        (running(head)[:, 1:6], range(14, 19)),
        (at(words, end - 1 - np.arange(4)), [19, 20, 21, 21]),
        (tail, range(22, 30)),
        (running(tail)[:, 1:5], range(30, 34)),
        (at(words, spread), [34]),
        (trigrams, [35]),
    ]
    return np.concatenate([_bucketed(values, salts) for values, salts in parts], axis=1)


def _mixed(first: Numbers, second: Numbers) -> Numbers:
    return first * np.uint32(65_599) + second


def _bucketed(values: Numbers, salts: Sequence[int]) -> Numbers:
    """Bucket 0 is kept for what is absent."""
    mixed = (values.astype(np.uint32) * np.uint32(64) + np.array(salts, np.uint32)) ^ (values >> 26)
    buckets = (mixed.astype(np.uint32) * np.uint32(2_654_435_761) >> 12) % (BUCKETS - 1) + 1
    return np.where(values == 0, 0, buckets).astype(np.uint16)


def _marks(lines: Sequence[Line]) -> Iterator[Numbers]:
    yield from np.array([(line.is_bold, line.is_heading) for line in lines]).T
    markup = np.array([line.markup for line in lines], int)
    named = (Markup.ITEM, Markup.IN_ITEM, Markup.CELL, Markup.BIBLIOGRAPHY, Markup.LINKS)
    for flag in (*named, Markup.ASIDE):
        yield markup & flag.value > 0
    index = np.arange(len(lines))
    yield 1 / (1 + index / 3)
    yield 1 / (1 + index[::-1] / 3)


def _shares(tokens: Tokens) -> Iterator[Numbers]:
    shapes, count = tokens.shapes, np.maximum(np.diff(tokens.bounds), 1)
    is_name = (shapes == Shape.NAME) | (shapes == Shape.SHORT_NAME)
    for is_wanted in (shapes <= Shape.LOWER, is_name, shapes == Shape.CAPITALS, tokens.is_number):
        yield 2 * tokens.totals(is_wanted) / count
    for shape in (Shape.YEAR, Shape.INITIAL, Shape.CASELESS):
        yield np.tanh(tokens.totals(shapes == shape) / 2)
    # Running heads and rows of links come again with the same words.
    sums = tokens.totals(np.where(tokens.is_number, 0, tokens.stems).astype(np.int64))
    _, kinds, repeats = np.unique(sums, return_inverse=True, return_counts=True)
    yield np.tanh((repeats[kinds] - 1) / 3)


def _wording(texts: list[str], bodies: list[str]) -> Iterator[Numbers]:
    yield np.array([wording.opening_odds(body) for body in bodies]) / 4
    yield np.array([wording.ending_odds(text) for text in texts]) / 4
    yield np.array([bool(BULLET.match(text) or KEY.match(text)) for text in texts])
    yield from np.array(counting(texts)).T
    yield np.array(list(_echoes(texts)))


def _echoes(texts: list[str]) -> Iterator[float]:
    """Whether a line's numbers are those of the line before, as a translation's or a link's are."""
    before: list[str] = []
    for text in texts:
        numbers = _NUMBER.findall(text)
        yield len(numbers) > 1 and all(number in before for number in numbers)
        before = numbers


def _headings(lines: Sequence[Line]) -> Iterator[Numbers]:
    """Which lines are known headings, and how far below the last of each kind every line is."""
    tests = (headings.opens_list, headings.closes_list, headings.starts_back_matter)
    flags = np.array(
        [
            (False,) * 3 if line.text[:1].islower() and len(line.text) > 30
            else [test(line.text) for test in tests]
            for line in lines
        ]
    ).T  # fmt: skip
    yield from flags
    index = np.arange(len(lines))
    opened, closed, _ = np.maximum.accumulate(np.where(flags, index, -1), axis=1)
    yield np.where(opened < 0, 0, 1 / (1 + (index - opened) / 150))
    yield np.where(closed > opened, 1 / (1 + (index - closed) / 150), 0)
    later = np.minimum.accumulate(np.where(flags[0], index, np.inf)[::-1])[::-1]
    yield np.isfinite(later)
    # Notes and boxes inside a list are seldom in the size of its first lines.
    sizes = np.log([line.em for line in lines])
    opening = sizes[np.minimum(opened[:, None] + np.arange(1, 4), len(lines) - 1)]
    yield np.where(opened < 0, 0, np.tanh(6 * (sizes - np.median(opening, axis=1))))
