"""Finding where a known text is printed, whatever became of its spaces, hyphens and accents."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz import fuzz

from refmine.documents.lines import Line, part_of
from refmine.folding import fold

#: A text that was corrected is looked for this far, in letters, after the one before it.
_NEARBY = 3_000
_ALIKE = 85
_TOO_SHORT = 12


class Piece(NamedTuple):
    """The characters from `start` to `end` of the line with this number, counted from 0."""

    line: int
    start: int
    end: int


class Locator:
    """Give it a list's texts in order: each is looked for first after the one before."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        folded = [fold(line.text) for line in lines]
        self._letters = "".join(folded)
        self._starts = [0, *accumulate(map(len, folded))]
        self._reached = 0

    def find(self, text: str, *, exactly: bool = False) -> list[Piece]:
        wanted = fold(text)
        found = self._exact(wanted) if wanted else None
        if not found and not exactly and len(wanted) > _TOO_SHORT:
            found = self._similar(wanted)
        if not found:
            return []
        start, self._reached = found
        return self._pieces(start, self._reached)

    def lines_of(self, pieces: Sequence[Piece]) -> list[Line]:
        return [part_of(self._lines[line], start, end) for line, start, end in pieces]

    def _exact(self, wanted: str) -> tuple[int, int] | None:
        # A list is usually last, and its first entry may be quoted before it.
        start = self._letters.find(wanted, self._reached) if self._reached else -1
        start = self._letters.rfind(wanted) if start < 0 else start
        if not self._reached and start > 0:
            start = self._letters.find(wanted, max(0, start - _NEARBY))
        return None if start < 0 else (start, start + len(wanted))

    def _similar(self, wanted: str) -> tuple[int, int] | None:
        nearby = self._letters[self._reached : self._reached + _NEARBY + len(wanted)]
        match = fuzz.partial_ratio_alignment(wanted, nearby, score_cutoff=_ALIKE)
        if not match or 2 * (match.dest_end - match.dest_start) < len(wanted):
            return None
        return self._reached + match.dest_start, self._reached + match.dest_end

    def _pieces(self, start: int, end: int) -> list[Piece]:
        first, last = (bisect_right(self._starts, offset) - 1 for offset in (start, end - 1))
        return [
            Piece(
                number,
                self._offset(number, start) if number == first else 0,
                self._offset(number, end) if number == last else len(self._lines[number].text),
            )
            for number in range(first, last + 1)
        ]

    def _offset(self, number: int, letter: int) -> int:
        """Where in its line this letter's word starts, with any bracket before it."""
        text, left = self._lines[number].text, letter - self._starts[number]
        if left == 0 or letter == self._starts[number + 1]:
            return len(text) if left else 0
        offset = 0
        while offset < len(text) and (left := left - len(fold(text[offset]))) >= 0:
            offset += 1
        return len(text[:offset].rstrip("[(¿¡“\"'"))
