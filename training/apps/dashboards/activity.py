"""Evaluations that are under way or have failed, for pages that fill as they end."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.contrib.auth.models import User

from annotation.base.jobs.models import Job, Status
from training.apps.base.access import manages_anything
from training.apps.dashboards.tasks import fill_demo
from training.apps.datasets.models import Dataset
from training.apps.evaluations import first_comparison, tasks
from training.apps.evaluations.access import visible_evaluations, visible_test_sets
from training.apps.evaluations.services import jobs_on
from training.apps.registry.access import visible_versions
from training.apps.registry.models import Version

_RECENT = 200


class Activity(NamedTuple):
    active: int
    #: Changes whenever there is something new to show.
    stamp: str
    #: The models that have no scores yet, by their labels.
    coming: Sequence[str] = ()


def activity_of(user: User, dataset: Dataset | None = None) -> Activity:
    """On one test set, or on all that the user may see."""
    datasets = (
        {dataset.pk} if dataset else set(visible_test_sets(user).values_list("pk", flat=True))
    )
    versions = set(visible_versions(user).values_list("pk", flat=True))
    jobs = Job.objects.filter(status__in=[Status.QUEUED, Status.RUNNING])
    calls = jobs.filter(kind=tasks.evaluate.name).values_list("arguments", flat=True)
    waiting = [
        (call["dataset_id"], call["version_id"])
        for call in calls
        if call["dataset_id"] in datasets and call["version_id"] in versions
    ]
    is_about_shipped = dataset.is_shipped if dataset else manages_anything(user)
    if is_about_shipped and first_comparison.under_way().exists():
        shipped = first_comparison.shipped_dataset()
        waiting += [(shipped and shipped.pk, each.pk) for each in first_comparison.unscored()]
    active = len(waiting)
    if user.is_superuser and not dataset:
        active += jobs.filter(kind=fill_demo.name).count()
    scored = visible_evaluations(user).filter(dataset__in=datasets)
    done = set(scored.values_list("dataset", "version"))
    coming = Version.objects.filter(pk__in={pk for _on, pk in set(waiting) - done}).order_by("pk")
    return Activity(active, f"{active}-{len(done)}", [version.label for version in coming])


def failures(dataset: Dataset, version_ids: Collection[int]) -> dict[int, Job]:
    """For each of these versions whose last evaluation failed, that job."""
    recent = list(jobs_on(dataset).order_by("-created_at")[:_RECENT])
    last = {job.arguments["version_id"]: job for job in reversed(recent)}
    return {
        pk: job for pk, job in last.items() if pk in version_ids and job.status == Status.FAILED
    }
