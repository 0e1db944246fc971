from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse

from refmine.metrics.tally import Tally
from training.apps.datasets.models import Dataset
from training.apps.registry.models import Version


class _LightManager(models.Manager[Any]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().defer("counts", "pairs")


class Result(models.Model):
    """What a model made of some references. It is stored whole, and never changed."""

    references = models.PositiveIntegerField()
    f1 = models.FloatField()
    #: The ends of its 95% interval.
    f1_low = models.FloatField()
    f1_high = models.FloatField()
    #: The `Tally`, and each gold reference with its prediction: see pairs.py. Read only when used.
    counts = models.BinaryField()
    pairs = models.BinaryField()

    objects = _LightManager()

    class Meta:
        abstract = True

    @cached_property
    def tally(self) -> Tally:
        """Its styles are families."""
        return Tally.from_bytes(bytes(self.counts))


class Evaluation(Result):
    """A version of the model on the test split of a dataset."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="evaluations")
    dataset = models.ForeignKey(Dataset, models.CASCADE, related_name="evaluations")
    precision = models.FloatField()
    recall = models.FloatField()
    whole = models.FloatField()
    thesis_f1 = models.FloatField()
    #: In a second of CPU time, which other work on the machine disturbs less than the clock.
    references_per_second = models.FloatField(null=True)
    #: From `refmine.metrics.summary.summarise`, so that no page waits for a bootstrap.
    summary = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["version", "dataset"], name="scored_once")]

    def __str__(self) -> str:
        return f"{self.version} on {self.dataset}"

    def get_absolute_url(self) -> str:
        return reverse("dashboards:overview", args=[self.dataset_id])


class NoiseResult(Result):
    """The same version on a sample of the same references, damaged to some degree."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="noise_results")
    #: The noise level, in hundredths.
    level = models.PositiveSmallIntegerField()

    class Meta:
        ordering = ["level"]
        constraints = [models.UniqueConstraint(fields=["evaluation", "level"], name="level_once")]

    def __str__(self) -> str:
        return f"{self.evaluation} at {self.level}% noise"
