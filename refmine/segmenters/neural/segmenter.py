"""The segmenter that serves a model folder."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from pathlib import Path

import numpy as np

from refmine.errors import ModelError
from refmine.reference import Reference, Span
from refmine.segmenters.neural import card, confidence
from refmine.segmenters.neural.crf import Crf, Floats, Integers, Packing
from refmine.segmenters.neural.network import Network
from refmine.segmenters.neural.tags import LABEL_OF, OUTSIDE, Runs, find_runs
from refmine.tokens import is_punctuation, split_words

_BATCH_TOKENS = 20_000
_PATHS_PER_READING = 6


class _Batch:
    """Texts that have tokens, with their words end to end."""

    def __init__(self, texts: Sequence[str], words: Sequence[list[str]]) -> None:
        self.texts = texts
        self.words = list(chain.from_iterable(words))
        self.packing = Packing(np.fromiter(map(len, words), np.intp, len(words)))


class NeuralSegmenter:
    def __init__(self, folder: Path) -> None:
        self.card = card.read_card(folder)
        try:
            self.name = card.name_of(self.card)
            self.parameters: int = self.card["parameters"]
            self.calibration = confidence.weights_in(self.card["calibration"])
            scores = card.read_json(folder / card.TRANSITIONS)
            self._crf = Crf(*(np.array(scores[part], float) for part in ("start", "moves", "end")))
            self._network = Network(folder)
            self.segment(["A trial, 2000.", "Another."])
        except ModelError:
            raise
        except Exception as error:  # Any part can be damaged in any way; the trial run finds it.
            raise ModelError(f"{folder}: the model is damaged: {error!r}") from None

    def segment(self, texts: Sequence[str]) -> list[Reference]:
        # A batch takes as many steps as its longest text, so like goes with like.
        by_length = sorted(dict.fromkeys(texts), key=len)
        segmented = chain.from_iterable(map(self._segment_batch, _batches(by_length)))
        found = {reference.text: reference for reference in segmented}
        return [found.get(text) or Reference(text, confidence=0.0) for text in texts]

    def readings(self, text: str, limit: int) -> list[Reference]:
        """Readings that differ only in punctuation count as one."""
        if not text.strip() or limit < 2:
            return self.segment([text])[: max(limit, 0)]
        batch = _Batch([text], [split_words(text)])
        emissions = self._emissions(batch)
        marginals = self._crf.marginals(emissions, batch.packing)
        worded = [not is_punctuation(word.lstrip()) for word in batch.words]
        paths: dict[bytes, tuple[Integers, float]] = {}
        for tags, chance in self._crf.best_paths(emissions, limit * _PATHS_PER_READING):
            paths.setdefault(tags[worded].tobytes(), (tags, chance))
            if len(paths) == limit:
                break
        best_tags, best_chance = next(iter(paths.values()))
        (best,) = self._references(batch, marginals, best_tags, find_runs(best_tags, batch.packing))
        readings = [best]
        for tags, chance in list(paths.values())[1:]:
            runs = find_runs(tags, batch.packing)
            (spans,) = _spans(batch, runs, marginals, tags)
            sure = min(chance, (best.confidence or 0.0) * chance / max(best_chance, 1e-300))
            readings.append(Reference(text, spans, round(sure, 4)))
        return readings

    def evidence(self, texts: Sequence[str]) -> Floats:
        """What the confidence of each (non-blank) text is computed from, for calibrating."""
        return np.concatenate(
            [confidence.evidence(*self._decode(batch), batch.packing) for batch in _batches(texts)]
        )

    def _emissions(self, batch: _Batch) -> Floats:
        vectors = self._network.look_up(batch.words)
        return self._network.emissions(batch.words, vectors, batch.packing)

    def _decode(self, batch: _Batch) -> tuple[Floats, Integers, Runs]:
        emissions = self._emissions(batch)
        tags = self._crf.viterbi(emissions, batch.packing)
        return self._crf.marginals(emissions, batch.packing), tags, find_runs(tags, batch.packing)

    def _segment_batch(self, batch: _Batch) -> Iterator[Reference]:
        return self._references(batch, *self._decode(batch))

    def _references(
        self, batch: _Batch, marginals: Floats, tags: Integers, runs: Runs
    ) -> Iterator[Reference]:
        odds = confidence.evidence(marginals, tags, runs, batch.packing) @ self.calibration
        chances = (1 / (1 + np.exp(-odds))).round(4).tolist()
        spans = _spans(batch, runs, marginals, tags)
        for text, fields, chance in zip(batch.texts, spans, chances, strict=True):
            yield Reference(text, fields, chance if fields else 0.0)


def _batches(texts: Sequence[str]) -> Iterator[_Batch]:
    kept: list[str] = []
    words: list[list[str]] = []
    tokens = 0
    for text in texts:
        if found := split_words(text):
            kept.append(text)
            words.append(found)
            tokens += len(found)
        if tokens >= _BATCH_TOKENS:
            yield _Batch(kept, words)
            kept, words, tokens = [], [], 0
    if kept:
        yield _Batch(kept, words)


def _spans(batch: _Batch, runs: Runs, marginals: Floats, tags: Integers) -> list[tuple[Span, ...]]:
    """Each text's spans, from the runs that are inside a field."""
    chances = confidence.run_confidences(marginals, tags, runs, batch.packing)
    inside = runs.tags != OUTSIDE
    field_tags, firsts, lasts, owners = (column[inside] for column in runs)
    offsets = np.zeros(len(batch.words) + 1, dtype=np.intp)
    np.cumsum(np.fromiter(map(len, batch.words), np.intp, len(batch.words)), out=offsets[1:])
    origins = offsets[batch.packing.firsts[owners]]
    widths = [len(batch.words[first].lstrip()) for first in firsts.tolist()]
    columns = zip(
        map(LABEL_OF.__getitem__, field_tags.tolist()),
        (offsets[firsts + 1] - origins - np.array(widths, dtype=np.intp)).tolist(),
        (offsets[lasts + 1] - origins).tolist(),
        chances[inside].round(4).tolist(),
        strict=True,
    )
    spans = tuple(map(Span._make, columns))
    bounds = np.searchsorted(owners, np.arange(len(batch.texts) + 1)).tolist()
    return [spans[start:end] for start, end in pairwise(bounds)]
