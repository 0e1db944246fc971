"""The tokens of many texts at once, as arrays: a long document has too many for a Python loop."""

import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[Any]

_SPACE, _LOWER, _UPPER, _CASELESS, _DIGIT, _SIGN = range(6)
# A word is known by its first letters, which its inflections and its cognates share.
_STEM = 6
_ALIKE = {sign: signs[0] for signs in ("-‐‑‒–−\xad", '"“”„«»', "'‘’‚´`") for sign in signs}


class Shape(IntEnum):
    """How a token looks. A sign's shape is its own code, above all of these."""

    SHORT_LOWER = 1
    LOWER = 2
    INITIAL = 3
    INITIALS = 4
    CAPITALS = 5
    SHORT_NAME = 6
    NAME = 7
    CASELESS = 8
    YEAR = 9
    #: The shape of any other number is this, plus its digits up to five.
    NUMBER = 10
    SIGN = 16


class Tokens(NamedTuple):
    #: Where each token starts in its own text.
    offsets: Numbers
    shapes: Numbers
    is_spaced: Numbers
    #: Hashes of the first letters or digits, without case or accents.
    stems: Numbers
    #: The index of each text's first token, and then the count of all.
    bounds: Numbers

    @property
    def owners(self) -> Numbers:
        """The index of each token's text."""
        return np.repeat(np.arange(len(self.bounds) - 1), np.diff(self.bounds))

    @property
    def looks(self) -> Numbers:
        return self.shapes * 2 + self.is_spaced

    @property
    def is_number(self) -> Numbers:
        return (self.shapes >= Shape.YEAR) & (self.shapes < Shape.SIGN)

    @property
    def words(self) -> Numbers:
        """The stems, with all numbers of one shape alike."""
        return np.where(self.is_number, self.shapes, self.stems)

    def totals(self, is_wanted: Numbers) -> Numbers:
        """How many of each text's tokens are wanted."""
        return np.diff(np.concatenate([[0], np.cumsum(is_wanted)])[self.bounds])


def tokenise(texts: Sequence[str]) -> Tokens:
    """Runs of letters, runs of digits and single signs. A capital after a small letter is new."""
    joined = " " + " ".join(texts) + " " * _STEM
    codes = np.frombuffer(joined.encode("utf-32-le", "surrogatepass"), np.uint32)
    kinds, folded = _classify(np.minimum(codes, 0xFFFF))
    before, kind = kinds[:-1], kinds[1:]
    goes_on = ((kind == before) & (kind != _SIGN)) | ((before == _UPPER) & (kind == _LOWER))
    edges = np.flatnonzero(~goes_on) + 1
    is_token = kinds[edges[:-1]] != _SPACE
    starts, lengths = edges[:-1][is_token], np.diff(edges)[is_token]
    stems = np.zeros(len(starts), np.uint32)
    for index in range(_STEM):
        stems = stems * np.uint32(1_000_003) + folded[starts + index] * (index < lengths)
    sizes = np.fromiter(map(len, texts), np.int64, len(texts))
    origins = np.concatenate([[1], 1 + np.cumsum(sizes + 1)])
    bounds = np.searchsorted(starts, origins)
    offsets = starts - np.repeat(origins[:-1], np.diff(bounds))
    shapes = _shapes(kinds, folded, starts, lengths)
    return Tokens(offsets, shapes, kinds[starts - 1] == _SPACE, stems, bounds)


def _classify(codes: Numbers) -> tuple[Numbers, Numbers]:
    present = np.flatnonzero(np.bincount(codes))
    kinds, folded = np.zeros(present[-1] + 1, np.uint8), np.zeros(present[-1] + 1, np.uint32)
    kinds[present], folded[present] = zip(*map(_describe, present.tolist()), strict=True)
    return kinds[codes], folded[codes]


@cache
def _describe(code: int) -> tuple[int, int]:
    character = chr(code)
    if character.isspace():
        return _SPACE, 0
    plain = ord(unicodedata.normalize("NFKD", _ALIKE.get(character, character))[0].lower()[0])
    if character.isdecimal():
        return _DIGIT, plain
    if character.islower() or unicodedata.combining(character):
        return _LOWER, plain
    return (_UPPER if character.isupper() else _CASELESS if character.isalpha() else _SIGN), plain


def _shapes(kinds: Numbers, folded: Numbers, starts: Numbers, lengths: Numbers) -> Numbers:
    first, last, is_short = kinds[starts], kinds[starts + lengths - 1], lengths < 4
    century = (folded[starts].astype(np.int64) - 48) * 10 + folded[starts + 1] - 48
    cases = [
        (first == _SIGN, Shape.SIGN + folded[starts]),
        (first == _LOWER, np.where(is_short, Shape.SHORT_LOWER, Shape.LOWER)),
        (first == _CASELESS, Shape.CASELESS),
        (last == _LOWER, np.where(is_short, Shape.SHORT_NAME, Shape.NAME)),
        ((first == _UPPER) & (lengths == 1), Shape.INITIAL),
        (first == _UPPER, np.where(is_short, Shape.INITIALS, Shape.CAPITALS)),
        ((lengths == 4) & (century >= 15) & (century <= 20), Shape.YEAR),
    ]
    conditions, shapes = zip(*cases, strict=True)
    return np.select(conditions, shapes, Shape.NUMBER + np.minimum(lengths, 5)).astype(np.uint32)
