"""The trained finder: one ONNX network over a document's lines, and one over an entry's tokens."""

import json
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from onnxruntime import InferenceSession

from refmine.documents.lines import Line
from refmine.documents.lists.finder import features
from refmine.documents.lists.finder.protocol import Cut, Floats, Role
from refmine.documents.lists.finder.tokens import tokenise
from refmine.errors import ModelError
from refmine.segmenters.neural.network import open_session

CARD, LINE_NETWORK, TOKEN_NETWORK = "finder.json", "lines.onnx", "tokens.onnx"

# Rows are read a window at a time, so that memory does not grow with the document.
_WINDOW, _MARGIN = 1500, 100
_LINES_AT_ONCE, _TEXTS_AT_ONCE = 30_000, 500
_LEAST_CHANCE = 0.05


class LearnedFinder:
    def __init__(self, folder: Path) -> None:
        try:
            version = json.loads((folder / CARD).read_bytes())["features"]
        except (OSError, ValueError, LookupError, TypeError):
            raise ModelError(f"{folder}: not a finder's folder; it needs a valid {CARD}") from None
        if version != features.VERSION:
            raise ModelError(f"{folder}: the finder is for another release; train it again")
        self._lines = open_session(folder / LINE_NETWORK)
        self._tokens = open_session(folder / TOKEN_NETWORK)

    def roles(self, lines: Sequence[Line]) -> Floats:
        if not lines:
            return np.zeros((0, len(Role)), np.float32)
        parts = (
            _chances(self._lines, *features.of_lines(lines[seen]))[kept]
            for seen, kept in _windows(len(lines), _LINES_AT_ONCE)
        )
        return np.concatenate(list(parts))

    def cuts(self, texts: Sequence[str]) -> list[list[Cut]]:
        batches = (texts[at : at + _TEXTS_AT_ONCE] for at in range(0, len(texts), _TEXTS_AT_ONCE))
        return [cuts for batch in batches for cuts in self._cuts(batch)]

    def _cuts(self, texts: Sequence[str]) -> Iterator[list[Cut]]:
        tokens = tokenise(texts)
        hashes, measures = features.of_tokens(tokens)
        for first, end in pairwise(tokens.bounds):
            if first == end:
                yield []
                continue
            chances = _chances(self._tokens, hashes[first:end], measures[first:end])[:, 1]
            likely = np.flatnonzero(chances[1:] > _LEAST_CHANCE) + 1
            yield [Cut(int(tokens.offsets[first + at]), float(chances[at])) for at in likely]


def _chances(network: InferenceSession, hashes: np.ndarray, measures: Floats) -> Floats:
    parts = []
    for seen, kept in _windows(len(hashes), _WINDOW):
        inputs = {"hashes": hashes[seen].astype(np.int32), "measures": measures[seen]}
        parts.append(network.run(None, inputs)[0][kept])
    return np.concatenate(parts)


def _windows(rows: int, size: int) -> Iterator[tuple[slice, slice]]:
    """The rows to read, with a margin on each side, and which of the answers to keep."""
    for start in range(0, rows, size):
        margin = min(start, _MARGIN)
        yield slice(start - margin, start + size + _MARGIN), slice(margin, margin + size)
