"""Where citations begin and end in the text of a note. `recipes/notes.toml` trains the network."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from refmine.segmenters.neural.network import open_session
from refmine.tokens import split_words

SHIPPED_TAGGER = Path(__file__).parent / "model"
NETWORK = "citations.onnx"
OUTSIDE, BEGINS, CONTINUES = range(3)
#: The rows of the table of vectors. The first stands for a feature that is left out.
ROWS = 2**14

_YEAR = re.compile(r"1[5-9]\d\d|20[0-3]\d")
_DIGIT = re.compile(r"\d")


class Tagger:
    def __init__(self, folder: Path) -> None:
        self._session = open_session(folder / NETWORK)

    def stretches(self, text: str) -> list[tuple[int, int]]:
        """The start and end of each citation, in order."""
        if not (words := split_words(text)):
            return []
        [scores] = self._session.run(None, {"rows": encode(words)[:, None]})
        ends = list(accumulate(map(len, words)))
        return [
            (ends[first] - len(words[first].lstrip()), ends[last])
            for first, last in runs_of(best_tags(scores[:, 0].tolist()))
        ]


@cache
def shipped_tagger() -> Tagger:
    return Tagger(SHIPPED_TAGGER)


def encode(words: Sequence[str]) -> NDArray[np.int64]:
    """Four rows a word: its shape with the space before it, the word, its start and its end."""
    return np.array([_rows(word) for word in words], dtype=np.int64)


@lru_cache(maxsize=2**16)
def _rows(spaced: str) -> tuple[int, ...]:
    word = spaced.lstrip()
    plain = _DIGIT.sub("0", word.lower())
    features = (f"{_shape(word)}{word == spaced}", plain, plain[:3], plain[-3:])
    return tuple(
        1 + crc32(feature.encode(errors="replace"), kind) % (ROWS - 1)
        for kind, feature in enumerate(features)
    )


def _shape(word: str) -> str:
    if word.isdecimal():
        return "year" if _YEAR.fullmatch(word) else "0" * min(len(word), 5)
    if not word[0].isalpha():
        return word
    case = "A" if word.isupper() else "Aa" if word[0].isupper() else "a"
    return f"{case}{min(len(word), 5)}"


def best_tags(scores: Sequence[Sequence[float]]) -> list[int]:
    """The likeliest tags in which no citation continues without having begun (Viterbi)."""
    totals = [0.0, -np.inf, -np.inf]
    steps = []
    for outside, begins, continues in scores:
        best = totals.index(max(totals))
        inside = BEGINS if totals[BEGINS] > totals[CONTINUES] else CONTINUES
        steps.append((best, best, inside))
        totals = [totals[best] + outside, totals[best] + begins, totals[inside] + continues]
    tags = [totals.index(max(totals))]
    for step in reversed(steps[1:]):
        tags.append(step[tags[-1]])
    return tags[::-1]


def runs_of(tags: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The first and last word of each citation."""
    first = None
    for index, tag in enumerate([*tags, OUTSIDE]):
        if tag != CONTINUES:
            if first is not None:
                yield first, index - 1
            first = index if tag == BEGINS else None
