"""The dashboards that look into one model: what it confuses, and whether it knows when it errs."""

from bisect import bisect_right
from typing import Any

from django.utils.translation import gettext as _

from annotation.base.charts import Point, Series, line_chart
from annotation.base.charts.axes import number
from refmine.metrics.counting import CLASSES
from refmine.metrics.shares import wilson
from refmine.metrics.summary import CALIBRATION_BINS
from training.apps.dashboards.board import Contender
from training.apps.dashboards.cells import SMALL, Cell
from training.apps.dashboards.names import class_name

#: Shares of a gold label's words at which a confusion's colour deepens.
_CONFUSION_STEPS = (0.01, 0.05, 0.2)
_COMMONEST = 8


def confusion(focus: Contender) -> dict[str, Any]:
    counts: dict[str, dict[str, int]] = focus.evaluation.summary["confusion"]
    used = {*counts, *(predicted for row in counts.values() for predicted in row)}
    classes = [code for code in CLASSES if code in used]
    rows: list[dict[str, Any]] = [
        {
            "name": class_name(gold),
            "count": (total := sum(counts[gold].values())),
            "is_small": total < SMALL,
            "cells": [_confused(focus, gold, other, counts[gold]) for other in classes],
        }
        for gold in classes
        if gold in counts
    ]
    errors = [cell for row in rows for cell in row["cells"] if cell and not cell["is_right"]]
    errors.sort(key=lambda cell: -cell["words"])
    return {"columns": [*map(class_name, classes)], "rows": rows, "commonest": errors[:_COMMONEST]}


def calibration(focus: Contender) -> dict[str, Any]:
    found = focus.evaluation.summary["calibration"]
    rows: list[dict[str, Any]] = []
    for row in found["bins"]:
        tenth, size = round(row["low"] * CALIBRATION_BINS), row["references"]
        low, high = wilson(row["whole"] * size, size)
        cell = Cell(row["whole"], low, high, size, focus.url(confidence=tenth))
        rows.append({"name": bin_name(tenth), "confidence": row["confidence"], "cell": cell})
    chart = line_chart(
        _("Calibration"),
        [Series(focus.name, [_calibrated(**row) for row in rows], focus.key)],
        x_title=_("Mean confidence"),
        y_title=_("Wholly right"),
        x_range=(0, 1),
        y_range=(0, 1),
        diagonal=True,
    )
    return {"chart": chart, "rows": rows, "error": found["error"]}


def bin_name(tenth: int) -> str:
    return "–".join(number(edge / CALIBRATION_BINS, 1) for edge in (tenth, tenth + 1))


def _confused(
    focus: Contender, gold: str, predicted: str, row: dict[str, int]
) -> dict[str, Any] | None:
    if not (words := row.get(predicted)):
        return None
    share = words / sum(row.values())
    return {
        "gold": class_name(gold),
        "predicted": class_name(predicted),
        "words": words,
        "percent": 100 * share,
        "is_right": gold == predicted,
        "heat": 7 if gold == predicted else 3 - bisect_right(_CONFUSION_STEPS, share),
        "url": focus.url(gold=gold, predicted=predicted),
    }


def _calibrated(name: str, confidence: float, cell: Cell) -> Point:
    note = f"{name}: {cell.text} ({cell.interval}), n = {number(cell.count, 0)}"
    return Point(confidence, cell.value, cell.low, cell.high, cell.url, note)
