"""What every finder offers."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from refmine.documents.lines import Line

Floats = NDArray[np.float32]


class Role(IntEnum):
    """What a line is to a list of references."""

    OUTSIDE = 0
    STARTS = 1
    CONTINUES = 2
    #: Inside a list, and part of no entry: a subheading, a comment, a row of links.
    CLUTTER = 3


class Cut(NamedTuple):
    """A place inside a text where another reference may begin."""

    offset: int
    chance: float


class Finder(Protocol):
    """Tells references from the rest of a document. Safe to share among threads."""

    def roles(self, lines: Sequence[Line]) -> Floats:
        """A (lines, roles) array of the chance that each line has each `Role`."""

    def cuts(self, texts: Sequence[str]) -> list[list[Cut]]:
        """For each text, in order, the places where a further reference might start."""
