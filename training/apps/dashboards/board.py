"""One test set with the evaluations on it that a user may see, and those chosen to be shown."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Self
from urllib.parse import urlencode

from django.contrib.auth.models import User
from django.urls import reverse

from annotation.base.charts.plots import Look, look
from training.apps.base.access import one_of
from training.apps.datasets.models import Dataset
from training.apps.datasets.services import visible_datasets
from training.apps.evaluations.access import visible_evaluations
from training.apps.evaluations.models import Evaluation
from training.apps.registry.models import Status, Version

#: As many as the charts have colours.
MOST_SHOWN = 10


@dataclass(frozen=True)
class Contender:
    """A version as the dashboards show it."""

    evaluation: Evaluation
    #: Picks its colour and shape.
    key: int = 0

    @property
    def version(self) -> Version:
        return self.evaluation.version

    @cached_property
    def name(self) -> str:
        return self.version.label

    @property
    def look(self) -> Look:
        return look(self.key)

    def url(self, **cell: str | int) -> str:
        """The references behind one of its figures."""
        return f"{self._references_url}?{urlencode(cell)}" if cell else self._references_url

    @cached_property
    def _references_url(self) -> str:
        return reverse("dashboards:references", args=[self.evaluation.pk])


@dataclass(frozen=True)
class Board:
    dataset: Dataset
    #: Oldest version first.
    everyone: list[Contender]
    #: Best first.
    shown: list[Contender]

    @classmethod
    def open(
        cls, user: User, dataset_id: int, chosen: Collection[int] = (), *, whole: bool = False
    ) -> Self:
        """Shows the `chosen` versions. Without any: all if `whole`, or else a useful few."""
        dataset = one_of(visible_datasets(user), dataset_id)
        found = list(visible_evaluations(user).filter(dataset=dataset).order_by("version_id"))
        picked = [each for each in found if each.version_id in chosen]
        picked = picked or (found if whole else _usual(found))
        shown = [Contender(evaluation, key) for key, evaluation in enumerate(picked)]
        shown.sort(key=lambda each: -each.evaluation.f1)
        return cls(dataset, [Contender(evaluation) for evaluation in found], shown)


def _usual(evaluations: list[Evaluation]) -> list[Evaluation]:
    """Those in use, then the newest of each architecture, then the newest."""
    newest = {each.version.architecture_name: each for each in evaluations}.values()

    def claim(each: Evaluation) -> tuple[bool, bool, int]:
        return each.version.status == Status.PRODUCTION, each in newest, each.version_id

    return sorted(sorted(evaluations, key=claim)[-MOST_SHOWN:], key=lambda each: each.version_id)
