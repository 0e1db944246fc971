"""Find field values in a reference string, for corpora that give values but no offsets."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from refmine.conventions.markers import only_markers
from refmine.folding import fold
from refmine.reference import Label, Span
from refmine.tokens import is_punctuation, tokenize

Stretch = tuple[int, int]


class Aligner:
    """Places values on whole tokens by their letters and digits; no token is used twice."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.spans: list[Span] = []
        self._letters = ""
        self._start_at: dict[int, int] = {}
        self._end_at: dict[int, int] = {}
        for token in tokenize(text):
            if not is_punctuation(token.text):
                self._start_at[len(self._letters)] = token.start
                self._letters += fold(token.text)
                self._end_at[len(self._letters)] = token.end

    def find(self, value: str, after: int = 0) -> Stretch | None:
        """The first free stretch that spells the value, at or after an offset."""
        wanted = fold(value)
        at = self._letters.find(wanted) if wanted else -1
        while at >= 0:
            start, end = self._start_at.get(at), self._end_at.get(at + len(wanted))
            if start is not None and end is not None and start >= after and self._free(start, end):
                return start, end
            at = self._letters.find(wanted, at + 1)
        return None

    def place(self, label: Label, value: str, after: int = 0) -> Span | None:
        """Label the value, with the punctuation that it has at its ends in the text too."""
        found = self.find(value, after) or self.find(value)
        if not found:
            return None
        start, end = found
        letters = [index for index, character in enumerate(value) if character.isalnum()]
        if letters:
            before, behind = value[: letters[0]].strip(), value[letters[-1] + 1 :].strip()
            start -= len(before) if self.text.endswith(before, 0, start) else 0
            end += len(behind) if self.text.startswith(behind, end) else 0
        return self.claim(label, start, end) or self.claim(label, *found)

    def claim(self, label: Label, start: int, end: int) -> Span | None:
        if not self._free(start, end):
            return None
        self.spans.append(Span(label, start, end))
        return self.spans[-1]

    def _free(self, start: int, end: int) -> bool:
        return all(end <= span.start or start >= span.end for span in self.spans)


def unexplained(text: str, spans: Sequence[Span]) -> tuple[Stretch, ...]:
    """The stretches between the spans that hold words other than markers."""
    edges = [0, *(offset for span in spans for offset in (span.start, span.end)), len(text)]
    gaps: Iterable[Stretch] = list(pairwise(edges))[::2]
    return tuple(_words_of(text, *gap) for gap in gaps if not only_markers(text[slice(*gap)]))


def _words_of(text: str, start: int, end: int) -> Stretch:
    # The punctuation beside a placed field is known to be outside it, unless it may close a note.
    while not text[start].isalnum():
        start += 1
    while not (text[end - 1].isalnum() or text[end - 1] in ")]/?"):
        end -= 1
    return start, end
