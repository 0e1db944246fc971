"""Fit a model's confidence to how often its readings are right on held-out references."""

from collections.abc import Sequence

import numpy as np

from refmine.folding import fold
from refmine.reference import Reference
from refmine.segmenters.neural.confidence import EVIDENCE, MAIN_LABELS
from refmine.segmenters.neural.segmenter import NeuralSegmenter

# How many references' worth of trust the starting weights get, so that a few cannot overturn them.
_PRIOR_STRENGTH = 3.0


def calibrate(segmenter: NeuralSegmenter, gold: Sequence[Reference]) -> dict[str, float]:
    """Logistic regression by Newton's method, pulled toward the model's present weights."""
    gold = [reference for reference in gold if reference.text.strip()]
    texts = [reference.text for reference in gold]
    evidence = segmenter.evidence(texts)
    right = np.array(list(map(_main_fields_agree, gold, segmenter.segment(texts))))
    prior = np.array([segmenter.card["calibration"][name] for name in EVIDENCE])
    weights = np.zeros_like(prior)
    for _ in range(30):
        chances = 1 / (1 + np.exp(-evidence @ weights))
        slope = evidence.T @ (chances - right) + _PRIOR_STRENGTH * (weights - prior)
        curvature = (evidence.T * (chances * (1 - chances))) @ evidence
        weights -= np.linalg.solve(curvature + _PRIOR_STRENGTH * np.eye(len(prior)), slope)
    return dict(zip(EVIDENCE, weights.round(4).tolist(), strict=True))


def _main_fields_agree(gold: Reference, predicted: Reference) -> bool:
    def values(reference: Reference) -> list[tuple[str, str]]:
        return [
            (label, fold(reference.text[start:end]))
            for label, start, end, _ in reference.spans
            if label in MAIN_LABELS and not any(a <= start < b for a, b in gold.unknown)
        ]

    return bool(gold.spans) and values(gold) == values(predicted)
