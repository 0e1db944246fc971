"""A tally as plain dictionaries, ready for JSON. docs/reference/training.md lists the keys."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from refmine.metrics.bootstrap import MEASURES, RESAMPLES, interval, score
from refmine.metrics.counting import CLASSES, FIELDS, THESIS_CLASSES
from refmine.metrics.tally import FACETS, Tally

CALIBRATION_BINS = 10


def summarise(tally: Tally, *, resamples: int = RESAMPLES) -> dict[str, Any]:
    """Everything that a tally shows. With no resamples there are no intervals."""
    result = headline(tally, resamples=resamples)
    result["fields"] = by_field(tally, resamples=resamples)
    result["thesis_fields"] = _rows(tally.thesis, THESIS_CLASSES)
    for facet in FACETS:
        groups = tally.groups(facet).items()
        result[f"{facet}s"] = {
            name: headline(tally.select(positions), resamples=resamples)
            for name, positions in groups
        }
    result["confusion"] = {
        gold: {predicted: int(n) for predicted, n in zip(CLASSES, row, strict=True) if n}
        for gold, row in zip(CLASSES, tally.confusion(), strict=True)
        if row.any()
    }
    result["calibration"] = calibration(tally)
    return result


def headline(tally: Tally, *, resamples: int = RESAMPLES) -> dict[str, Any]:
    totals = _row(tally.fields.sum(axis=(0, 1)))
    result: dict[str, Any] = {"references": len(tally)}
    result |= {name: totals[name] for name in ("precision", "recall")}
    result |= {measure: score(tally, measure) for measure in MEASURES}
    if resamples:
        result["intervals"] = {m: interval(tally, m, resamples=resamples) for m in MEASURES}
    return result


def by_field(tally: Tally, *, resamples: int = RESAMPLES) -> dict[str, dict[str, Any]]:
    """Scores of each label that the gold or the predictions use."""
    rows = _rows(tally.fields, FIELDS)
    for field, row in rows.items() if resamples else ():
        row["interval"] = interval(tally, field=field, resamples=resamples)
    return rows


def calibration_bins(tally: Tally, bins: int = CALIBRATION_BINS) -> NDArray[np.intp]:
    """Each reference's bin of confidence, or -1 if it has none."""
    scaled = np.nan_to_num(tally.confidence * bins, nan=-1)
    return np.minimum(scaled, bins - 1).astype(np.intp)


def calibration(tally: Tally, bins: int = CALIBRATION_BINS) -> dict[str, Any]:
    """Mean confidence beside whole-reference accuracy in equal bins, and their mean gap."""
    bin_of, whole = calibration_bins(tally, bins), tally.whole
    rows = [
        {
            "low": number / bins,
            "high": (number + 1) / bins,
            "references": int(inside.sum()),
            "confidence": float(tally.confidence[inside].mean()),
            "whole": float(whole[inside].mean()),
        }
        for number in range(bins)
        if (inside := bin_of == number).any()
    ]
    gaps = sum(row["references"] * abs(row["confidence"] - row["whole"]) for row in rows)
    return {"error": gaps / int((bin_of >= 0).sum()) if rows else None, "bins": rows}


def _rows(counts: NDArray[Any], names: tuple[str, ...]) -> dict[str, dict[str, Any]]:
    totals = zip(names, counts.sum(axis=0), strict=True)
    return {name: _row(total) for name, total in totals if total.any()}


def _row(total: NDArray[Any]) -> dict[str, Any]:
    correct, predicted, gold = map(int, total)
    return {
        "precision": correct / max(predicted, 1),
        "recall": correct / max(gold, 1),
        "f1": 2 * correct / max(predicted + gold, 1),
        "correct": correct,
        "predicted": predicted,
        "gold": gold,
    }
