"""Lay a reference's words out as the pieces that a pretrained encoder reads."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

#: What BERT and its kin can read at once.
POSITIONS = 512
#: A word that ends past this starts the next window. The rest is room for it and the two ends.
_WINDOW = 496


class Window(NamedTuple):
    #: For each piece, its row in the encoder's table and, on a word's first, the word's shape.
    pieces: NDArray[np.int64]
    #: Where each word's first piece is. Its scores are the word's.
    firsts: NDArray[np.intp]


def windows(rows: NDArray[np.int64], ends: tuple[int, int]) -> Iterator[Window]:
    """`rows` are one reference's, from a `Vocabulary`; `ends` are the pieces that frame a text."""
    counts = (rows[:, :-1] > 0).sum(1)
    cuts = np.flatnonzero(np.diff(counts.cumsum() // _WINDOW)) + 1
    for words, sizes in zip(np.split(rows, cuts), np.split(counts, cuts), strict=True):
        pieces = np.zeros((sizes.sum() + 2, 2), dtype=np.int64)
        pieces[:, 0] = [ends[0], *(words[:, :-1][words[:, :-1] > 0] - 1), ends[1]]
        firsts = sizes.cumsum() - sizes + 1
        pieces[firsts, 1] = words[:, -1] + 1
        yield Window(pieces, firsts)
