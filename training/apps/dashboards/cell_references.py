"""The references behind one cell of a dashboard."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from annotation.core.projects.access import not_found
from refmine.metrics.counting import FIELDS
from refmine.metrics.summary import calibration_bins
from refmine.metrics.tally import Tally
from training.apps.evaluations import pairs
from training.apps.evaluations.models import Evaluation, Result


@dataclass(frozen=True)
class Filters:
    """What is left blank or None filters nothing."""

    style: str = ""
    language: str = ""
    #: References in which the gold or the prediction has this field.
    field: str = ""
    #: References with a word of the first class that was given the second.
    gold: str = ""
    predicted: str = ""
    #: A tenth of confidence, from 0 to 9.
    confidence: int | None = None
    noise: int | None = None
    #: Only those with an error: in `field`, if one is given.
    wrong: bool = False


class Judged(NamedTuple):
    pair: pairs.Pair
    #: The labels of the fields that were missed or are spurious.
    wrong: list[str]


class Behind:
    """A sequence, those with errors first, that reads only the part that is asked for."""

    def __init__(self, evaluation: Evaluation, filters: Filters) -> None:
        self._result = _result(evaluation, filters.noise)
        tally = self._result.tally
        inside = _inside(tally, filters)
        self._wrong = tally.wrong
        is_wrong = self._wrong[:, FIELDS.index(filters.field)] if filters.field else ~tally.whole
        self._failures = np.flatnonzero(inside & is_wrong).tolist()
        right = [] if filters.wrong else np.flatnonzero(inside & ~is_wrong).tolist()
        self._rows = self._failures + right
        #: In the cell, whether or not the right ones are left out.
        self.total = int(inside.sum())
        self.wrong_count = len(self._failures)

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, part: slice) -> list[Judged]:
        rows = self._rows[part]
        return [
            Judged(pair, [FIELDS[index] for index in np.flatnonzero(self._wrong[row])])
            for row, pair in zip(rows, pairs.unpack(self._result.pairs, rows), strict=True)
        ]


def _result(evaluation: Evaluation, noise: int | None) -> Result:
    result = evaluation if noise is None else evaluation.noise_results.filter(level=noise).first()
    if result is None:
        raise not_found()
    return result


def _inside(tally: Tally, filters: Filters) -> Any:
    inside = np.ones(len(tally), bool)
    if filters.style:
        inside &= tally.facet("style") == filters.style
    if filters.language:
        inside &= tally.facet("language") == filters.language
    if filters.field:
        inside &= tally.fields[:, FIELDS.index(filters.field)].any(axis=1)
    if filters.gold and filters.predicted:
        inside &= np.isin(np.arange(len(tally)), tally.confusing(filters.gold, filters.predicted))
    if filters.confidence is not None:
        inside &= calibration_bins(tally) == filters.confidence
    return inside
