"""Find an evaluation, ask for one, or make one inside another job."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.models import Job, Status
from annotation.base.jobs.services import enqueue
from refmine.errors import RefmineError
from training.apps.base.access import scope_of
from training.apps.datasets.models import Dataset
from training.apps.evaluations import scoring, tasks
from training.apps.evaluations.access import visible_evaluations
from training.apps.evaluations.models import Evaluation
from training.apps.registry.models import Version
from training.apps.registry.signals import version_added


def find(version: Version, dataset: Dataset) -> Evaluation | None:
    return Evaluation.objects.filter(version=version, dataset=dataset).first()


def ensure(attempt: JobAttempt, version: Version, dataset: Dataset) -> Evaluation:
    """The stored evaluation, or one made now. The results with noise follow in their own job."""

    def stop_if_asked(_count: int) -> None:
        with attempt.transaction():
            pass

    if evaluation := find(version, dataset):
        return evaluation
    evaluation = scoring.score_test_set(attempt, version, dataset, stop_if_asked)
    request(version, dataset, attempt.job.created_by)
    return evaluation


@transaction.atomic
def request(version: Version, dataset: Dataset, user: User | None = None) -> Job | None:
    """The job that makes what is missing, or None if nothing is."""
    if not (dataset.is_ready and dataset.test_count):
        raise RefmineError(gettext(scoring.NO_TEST_SET))
    evaluation = find(version, dataset)
    if evaluation and not scoring.missing_levels(evaluation):
        return None
    active = jobs_on(dataset).filter(status__in=[Status.QUEUED, Status.RUNNING])
    if job := active.filter(arguments__version_id=version.pk, cancel_requested=False).first():
        return job
    # A project's jobs are open to all its managers, who may not know of another project's model.
    is_projects = version.project_id in (None, dataset.project_id)
    scope = scope_of(dataset.project if is_projects else None)
    call = tasks.evaluate.bind(version_id=version.pk, dataset_id=dataset.pk)
    return enqueue(call, user=user, scope=scope)


def jobs_on(dataset: Dataset) -> QuerySet[Job]:
    return Job.objects.filter(kind=tasks.evaluate.name, arguments__dataset_id=dataset.pk)


def headlines(user: User, versions: Iterable[Version]) -> dict[int, list[Evaluation]]:
    """By version's id, the evaluations that the user may see, the largest test set first."""
    found: dict[int, list[Evaluation]] = {version.pk: [] for version in versions}
    rows = visible_evaluations(user).filter(version__in=list(found)).defer("summary")
    for evaluation in rows.order_by("-references", "-dataset"):
        found[evaluation.version_id].append(evaluation)
    return found


@receiver(version_added)
def evaluate_new_version(
    version: Version, datasets: Iterable[Dataset], user: User | None, **_: Any
) -> None:
    for dataset in datasets:
        if dataset.is_ready and dataset.test_count:
            request(version, dataset, user)
