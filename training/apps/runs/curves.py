"""Learning curves, of one run or of several side by side."""

import math
from collections.abc import Sequence
from functools import partial

from django.utils.translation import gettext as _

from annotation.base.charts import Plot, Point, Series, line_chart
from training.apps.runs.models import TrainingRun


def of_run(training: TrainingRun) -> list[Plot]:
    losses = [
        _series(_("Training"), training, "loss"),
        _series(_("Validation"), training, "validation_loss"),
    ]
    return _charts(losses, [_series(_("Validation"), training, "f1")], training.epochs)


def of_group(runs: Sequence[TrainingRun]) -> list[Plot]:
    losses, scores = (
        [_series(each.architecture_name, each, measure) for each in runs]
        for measure in ("loss", "f1")
    )
    return _charts(losses, scores, max(each.epochs for each in runs))


def _series(name: str, training: TrainingRun, measure: str) -> Series:
    return Series(name, [Point(epoch["epoch"], epoch[measure]) for epoch in training.history])


def _charts(losses: list[Series], scores: list[Series], epochs: int) -> list[Plot]:
    chart = partial(line_chart, x_title=_("Epoch"), x_range=(0, epochs), whole_x=True)
    lowest = min((point.y for series in scores for point in series.points), default=0.0)
    # No score is above 1, and the axis should not suggest that one could be.
    shares = (min(math.floor(lowest * 10), 9) / 10, 1.0)
    return [
        chart(_("Loss"), losses, y_title=_("Loss")),
        chart("F1", scores, y_title="F1", y_range=shares),
    ]
