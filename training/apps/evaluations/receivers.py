"""Evaluate each new version unasked."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.dispatch import receiver

from training.apps.datasets.models import Dataset
from training.apps.evaluations import services as evaluations
from training.apps.registry.models import Version
from training.apps.registry.signals import version_added


@receiver(version_added)
def evaluate_new_version(
    version: Version, datasets: Iterable[Dataset], user: User | None, **_: Any
) -> None:
    for dataset in datasets:
        if dataset.is_ready and dataset.test_count:
            evaluations.request(version, dataset, user)
