"""Evaluations that are under way or have failed, for pages that fill as they end."""

from collections.abc import Collection
from typing import NamedTuple

from django.contrib.auth.models import User

from annotation.base.jobs.models import Job, Status
from training.apps.dashboards.tasks import fill_demo
from training.apps.datasets.models import Dataset
from training.apps.evaluations import tasks
from training.apps.evaluations.access import visible_evaluations, visible_test_sets
from training.apps.evaluations.services import jobs_on
from training.apps.registry.access import visible_versions

_RECENT = 200


class Activity(NamedTuple):
    active: int
    #: Changes whenever there is something new to show.
    stamp: str


def activity_of(user: User, dataset: Dataset | None = None) -> Activity:
    """On one test set, or on all that the user may see."""
    datasets = (
        {dataset.pk} if dataset else set(visible_test_sets(user).values_list("pk", flat=True))
    )
    versions = set(visible_versions(user).values_list("pk", flat=True))
    jobs = Job.objects.filter(status__in=[Status.QUEUED, Status.RUNNING])
    calls = jobs.filter(kind=tasks.evaluate.name).values_list("arguments", flat=True)
    active = sum(
        call["dataset_id"] in datasets and call["version_id"] in versions for call in calls
    )
    if user.is_superuser and not dataset:
        active += jobs.filter(kind=fill_demo.name).count()
    done = visible_evaluations(user).filter(dataset__in=datasets).count()
    return Activity(active, f"{active}-{done}")


def failures(dataset: Dataset, version_ids: Collection[int]) -> dict[int, Job]:
    """For each of these versions whose last evaluation failed, that job."""
    recent = list(jobs_on(dataset).order_by("-created_at")[:_RECENT])
    last = {job.arguments["version_id"]: job for job in reversed(recent)}
    return {
        pk: job for pk, job in last.items() if pk in version_ids and job.status == Status.FAILED
    }
