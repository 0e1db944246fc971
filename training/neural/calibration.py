"""Fit a model's confidence to how often its records are wholly right on held-out references."""

from collections.abc import Sequence

import numpy as np

from refmine.folding import fold
from refmine.metrics.records import record_values
from refmine.records import add_record
from refmine.reference import CslItem, Reference
from refmine.segmenters.neural.confidence import EVIDENCE
from refmine.segmenters.neural.segmenter import NeuralSegmenter

# How many references' worth of trust the starting weights get, so that a few cannot overturn them.
_PRIOR_STRENGTH = 3.0
#: Left out are notes, genres and series, which corpora label in different ways.
_JUDGED = (
    *("author", "editor", "translator", "title", "container-title", "issued", "volume", "issue"),
    *("page", "publisher", "publisher-place", "edition", "DOI", "URL"),
)


def calibrate(segmenter: NeuralSegmenter, gold: Sequence[Reference]) -> dict[str, float]:
    """Logistic regression by Newton's method, pulled toward the model's present weights."""
    gold = [reference for reference in gold if reference.text.strip()]
    texts = [reference.text for reference in gold]
    evidence = segmenter.evidence(texts)
    right = np.array(list(map(needs_no_correction, gold, segmenter.segment(texts))))
    prior = segmenter.calibration
    weights = np.zeros_like(prior)
    for _ in range(30):
        chances = 1 / (1 + np.exp(-evidence @ weights))
        slope = evidence.T @ (chances - right) + _PRIOR_STRENGTH * (weights - prior)
        curvature = (evidence.T * (chances * (1 - chances))) @ evidence
        weights -= np.linalg.solve(curvature + _PRIOR_STRENGTH * np.eye(len(prior)), slope)
    return dict(zip(EVIDENCE, weights.round(4).tolist(), strict=True))


def needs_no_correction(gold: Reference, predicted: Reference) -> bool:
    """Whether the spans give the record that the gold's give, as far as the gold is known."""
    wanted, found = (add_record(each).csl or {} for each in (gold, predicted))
    variables = [name for name in _JUDGED if name in wanted or not gold.unknown]
    is_typed = bool(gold.unknown) or wanted["type"] == found["type"]
    return (
        bool(gold.spans)
        and is_typed
        and all(_essence(wanted, name) == _essence(found, name) for name in variables)
    )


def _essence(item: CslItem, variable: str) -> str:
    if variable == "issued":
        return record_values(item).get("year", "")
    return fold(str(item.get(variable, "")))
