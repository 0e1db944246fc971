"""Compare a candidate with the model in use, and promote it where that was asked for."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from annotation.base import audit
from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.services import enqueue
from annotation.core.projects.models import Project
from refmine.errors import RefmineError
from training.apps.base.access import require_manager, scope_of
from training.apps.datasets.models import Dataset
from training.apps.datasets.services import require_approvals, snapshot_now
from training.apps.evaluations import services as evaluations
from training.apps.registry import deployments, verdicts
from training.apps.registry.deployments import promote
from training.apps.registry.models import Comparison, Version
from training.apps.registry.services import require_choice

Result = dict[str, Any]


@job_kind("compare_models", title=_("Compare two models"))
def compare_models(
    attempt: JobAttempt, *, comparison_id: int, cross_validated: Result | None = None
) -> dict[str, int]:
    for comparison in Comparison.objects.filter(pk=comparison_id, result__isnull=True):
        _compare(attempt, comparison, cross_validated)
    return {"comparison_id": comparison_id}


def _compare(attempt: JobAttempt, comparison: Comparison, cross_validated: Result | None) -> None:
    project, candidate, current = comparison.project, comparison.candidate, comparison.current
    if comparison.dataset is None and project:
        comparison.dataset = snapshot_now(attempt, project)
        with attempt.transaction():
            comparison.save(update_fields=["dataset"])
    result = verdicts.NOTHING_TO_COMPARE
    if (dataset := comparison.dataset) and dataset.test_count:
        new, old = (
            evaluations.ensure(attempt, each, dataset).tally for each in (candidate, current)
        )
        result = verdicts.judge(new, old)
    result = cross_validated or result
    with attempt.transaction():
        if comparison.is_automatic and result["verdict"] in verdicts.GOOD_ENOUGH:
            comparison.was_promoted = promote(project, candidate, None, instead_of=current)
        comparison.result = result
        comparison.save(update_fields=["result", "was_promoted"])


def request_comparison(
    user: User,
    project: Project | None,
    candidate: Version,
    dataset: Dataset | None,
    *,
    automatic: bool = False,
) -> Comparison:
    """Without a dataset, on the project's approved references as they are now."""
    require_manager(user, project)
    require_choice(user, project, candidate)
    if candidate == deployments.current_version(project.pk if project else None):
        raise RefmineError(gettext("This version is already in use there."))
    if dataset is None:
        if project is None:
            raise RefmineError(gettext("Choose a dataset to compare them on."))
        require_approvals([project])
    elif not dataset.is_ready:
        raise RefmineError(gettext("This dataset is not ready."))
    return start_comparison(project, candidate, dataset, user, automatic=automatic)


@transaction.atomic
def start_comparison(
    project: Project | None,
    candidate: Version,
    dataset: Dataset | None,
    user: User | None,
    *,
    automatic: bool = False,
    cross_validated: Result | None = None,
) -> Comparison:
    current = deployments.current_version(project.pk if project else None)
    comparison = Comparison.objects.create(
        project=project,
        candidate=candidate,
        current=current,
        dataset=dataset,
        is_automatic=automatic,
    )
    call = compare_models.bind(comparison_id=comparison.pk, cross_validated=cross_validated)
    comparison.job = enqueue(call, user=user, scope=scope_of(project))
    comparison.save(update_fields=["job"])
    audit.record("created", comparison)
    return comparison
