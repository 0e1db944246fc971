"""Guess the style family of a list of references, from its text alone.

Each reference is read as a run of shapes, such as `CAPITALS , Word . text . 9 ( 9 )`. A small
network gets the share of the list that has each run. It is trained on synthetic lists, and kept as
a NumPy archive without pickle. A list punctuated as `Journal. 2019;14(3):153-60` is guessed as NLM,
even if its author calls it Vancouver.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from refmine.styles.guesser import MOST_REFERENCES, Guess, Guesser

__all__ = ["MOST_REFERENCES", "Guess", "guess_style", "shipped_guesser"]

SHIPPED_GUESSER = Path(__file__).with_name("guesser.npz")


def guess_style(texts: Sequence[str]) -> Guess | None:
    """None for a list with nothing to go by."""
    return shipped_guesser().guess(texts)


@cache
def shipped_guesser() -> Guesser:
    return Guesser.load(SHIPPED_GUESSER)
