"""Run a model's two ONNX networks: words to vectors, and vectors in context to tag scores."""

import threading
from collections.abc import Sequence
from itertools import count, pairwise, repeat
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from refmine.errors import ModelError
from refmine.segmenters.neural import card
from refmine.segmenters.neural.crf import Floats, Packing
from refmine.segmenters.neural.pieces import windows
from refmine.segmenters.neural.vocabulary import Vocabulary
from refmine.tokens import is_punctuation

#: Floats, or bytes for a context network that goes step by step.
Vectors = NDArray[Any]

DIRECTIONS = ("rightwards", "leftwards")
BOTH_SIDES = "both sides"
#: The byte that stands for zero in such a network's vectors and hidden state.
ZERO_BYTE = 128

#: So many words are scored at once, which the processor's cache holds.
_CACHED_WORDS = 1024
_CACHE_BYTES = 40 * 2**20
#: What remembering a word costs beside its vector.
_BYTES_A_WORD = 140


class Network:
    def __init__(self, folder: Path) -> None:
        self._vocabulary = Vocabulary.load(folder)
        self._words = open_session(folder / card.WORD_NETWORK)
        self._context = open_session(folder / card.CONTEXT_NETWORK)
        self._inputs = {each.name: each.shape[-1] for each in self._context.get_inputs()}
        self._no_rows = {
            name: np.empty((0, width), np.float32 if name.endswith("cell") else np.uint8)
            for name, width in self._inputs.items()
            if BOTH_SIDES in self._inputs
        }
        self._lock = threading.Lock()
        self._rows: dict[str, int] = {}
        self._vectors = self._embed(["a"])
        self._capacity = _CACHE_BYTES // (self._vectors.nbytes + _BYTES_A_WORD)
        self._forget(self._capacity)

    def emissions(self, words: list[str], vectors: Vectors, packing: Packing) -> Floats:
        """A (words, tags) array for references whose words lie end to end."""
        if self._vocabulary.kind == "pretrained":
            return self._piece_by_piece(vectors, packing)
        if "vectors" in self._inputs:
            return self._one_by_one(words, vectors, packing)
        return self._step_by_step(vectors, packing)

    def look_up(self, words: list[str]) -> Vectors:
        """A (words, width) array; each distinct word is embedded once and then remembered."""
        with self._lock:
            rows = np.fromiter(map(self._rows.get, words, repeat(-1)), np.intp, len(words))
            unseen = np.flatnonzero(rows < 0).tolist()
            if len(self._rows) + len(unseen) > self._capacity:
                self._forget(max(self._capacity, len(words)))
                unseen = list(range(len(words)))
            if unseen:
                new = list(map(words.__getitem__, unseen))
                distinct, known = list(dict.fromkeys(new)), len(self._rows)
                self._vectors[known : known + len(distinct)] = self._embed(distinct)
                self._rows.update(zip(distinct, count(known)))
                rows[unseen] = list(map(self._rows.__getitem__, new))
            return self._vectors.take(rows, axis=0)

    def _step_by_step(self, vectors: Vectors, packing: Packing) -> Floats:
        """Each call reads one more word of every reference, from the left and from the right."""
        mirror = packing.mirror()
        rightwards = vectors.take(packing.source, axis=0)
        leftwards = vectors.take(mirror[packing.source], axis=0)
        shape = (len(packing.firsts), self._inputs["rightwards hidden"])
        state = [np.full(shape, ZERO_BYTE, np.uint8), np.zeros(shape, np.float32)] * 2
        right, left = [], []
        for step in packing.steps:
            state = [part[: step.stop - step.start] for part in state]
            given = (rightwards[step], *state[:2], leftwards[step], *state[2:])
            found = self._context.run(
                None, self._no_rows | dict(zip(self._inputs, given, strict=False))
            )
            # Older graphs put each direction's share of the scores before its state.
            half = len(found) // 2
            right.append(found[0])
            left.append(found[half])
            state = found[half - 2 : half] + found[2 * half - 2 : 2 * half]
        sides = (
            np.concatenate(right).take(packing.place, axis=0),
            np.concatenate(left).take(packing.place[mirror], axis=0),
        )
        return self._joined(*sides) if BOTH_SIDES in self._inputs else sides[0] + sides[1]

    def _joined(self, right: Vectors, left: Vectors) -> Floats:
        parts = (slice(at, at + _CACHED_WORDS) for at in range(0, len(right), _CACHED_WORDS))
        inputs = (self._no_rows | {BOTH_SIDES: np.hstack([right[p], left[p]])} for p in parts)
        return np.concatenate([self._context.run(None, given)[-1] for given in inputs])

    def _one_by_one(self, words: list[str], vectors: Vectors, packing: Packing) -> Floats:
        """Int8 scales come from the whole input, so in a batch one reference would sway another."""
        inputs = {"vectors": vectors[:, None]}
        if "punctuation" in self._inputs:
            inputs["punctuation"] = np.array([[is_punctuation(word.lstrip())] for word in words])
        scores: list[Floats] = []
        for start, end in pairwise([*packing.firsts.tolist(), len(words)]):
            own = {name: rows[start:end] for name, rows in inputs.items()}
            scores += self._context.run(["scores"], own)
        return np.concatenate(scores)[:, 0]

    def _piece_by_piece(self, rows: Vectors, packing: Packing) -> Floats:
        scores: list[Floats] = []
        for own in np.split(rows, packing.firsts[1:]):
            for pieces, firsts in windows(own, self._vocabulary.ends):
                (vectors,) = self._words.run(None, {"rows": pieces})
                scores.append(self._context.run(None, {"vectors": vectors[:, None]})[0][firsts, 0])
        return np.concatenate(scores)

    def _forget(self, room: int) -> None:
        self._rows = {}
        self._vectors = np.empty((room, self._vectors.shape[1]), self._vectors.dtype)

    def _embed(self, words: Sequence[str]) -> Vectors:
        rows = self._vocabulary.encode(words)
        if self._vocabulary.kind == "pretrained":
            return rows  # A word is several vectors there, which are too large to remember.
        vectors: Vectors = self._words.run(None, {"rows": rows})[0]
        return vectors


def open_session(path: Path) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    # The networks are too small to share among threads; `--jobs` and workers use more cores.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 4
    options.enable_mem_pattern = False
    content = card.read_part(path)
    try:
        return onnxruntime.InferenceSession(content, options, providers=["CPUExecutionProvider"])
    except Exception as error:  # ONNX Runtime's errors share no narrower base.
        raise ModelError(f"{path}: not a usable ONNX network: {error}") from None
