"""Start and delete runs."""

import uuid
from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.text import slugify
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.jobs.services import enqueue
from annotation.core.projects.models import Project
from annotation.core.references.totals import totals_of
from refmine.errors import RefmineError
from training.apps.base.access import managed_by, scope_of
from training.apps.base.extra import can_train, require_extra
from training.apps.datasets.models import Dataset
from training.apps.datasets.services import require_approvals
from training.apps.registry.deployments import current_version
from training.apps.registry.models import Version
from training.apps.runs import tasks
from training.apps.runs.models import MAX_NAME_LENGTH, Automation, TrainingRun
from training.neural.plans import FINE_TUNING, make_plan


def visible_runs(user: User) -> QuerySet[TrainingRun]:
    return TrainingRun.objects.filter(managed_by(user)).select_related("job", "project", "version")


@transaction.atomic
def start_comparison(
    architectures: Sequence[str],
    datasets: Sequence[Dataset],
    *,
    preset: str = "cpu",
    encoder: str = "",
    epochs: int | None = None,
    seed: int = 1,
    name: str = "",
    project: Project | None = None,
    user: User | None = None,
) -> list[TrainingRun]:
    """A run from scratch for each architecture, all on the same data."""
    plans = [make_plan(architecture, preset) for architecture in dict.fromkeys(architectures)]
    if "pretrained" in architectures and not encoder:
        raise RefmineError(_("Name the pretrained encoder to start from."))
    group = uuid.uuid4() if len(plans) > 1 else None
    return [
        _start(
            datasets,
            f"{name[:70]} {plan.architecture}" if group or not name else name,
            project=project,
            group=group,
            architecture=plan.architecture,
            preset=preset,
            encoder=encoder if plan.architecture == "pretrained" else "",
            epochs=epochs or plan.schedule.epochs,
            seed=seed,
            created_by=user,
        )
        for plan in plans
    ]


def launch(
    user: User,
    datasets: Sequence[Dataset],
    *,
    architectures: Sequence[str] = (),
    parent: Version | None = None,
    preset: str = "cpu",
    encoder: str = "",
    **options: Any,
) -> list[TrainingRun]:
    """Train architectures, or fine-tune a parent. One project's data give it the models."""
    if bool(architectures) == (parent is not None):
        raise RefmineError(_("Choose either architectures to train or a version to fine-tune."))
    owners = {dataset.project for dataset in datasets}
    project = owners.pop() if len(owners) == 1 else None
    if parent:
        return [_fine_tune(parent, datasets, project=project, created_by=user, **options)]
    options |= {"preset": preset, "encoder": encoder, "project": project, "user": user}
    return start_comparison(architectures, datasets, **options)


@transaction.atomic
def retrain(project: Project, user: User | None) -> TrainingRun:
    """Fine-tune the project's model on its approved references, unless that is under way."""
    list(Project.objects.filter(pk=project.pk).select_for_update(no_key=True))
    if under_way := TrainingRun.objects.retrainings(project).active().first():
        return under_way
    require_approvals([project])
    parent, approvals = current_version(project.pk), totals_of(project).approved
    return _fine_tune(
        parent, (), name=project.name, project=project, created_by=user, approvals=approvals
    )


def new_approvals(project: Project) -> int:
    """How many more approved references it has than at its last finished retraining."""
    return _approvals_since(project, TrainingRun.objects.retrainings(project).finished())


def _approvals_since(project: Project, runs: QuerySet[TrainingRun]) -> int:
    last = runs.values_list("approvals", flat=True).first()
    return max(totals_of(project).approved - (last or 0), 0)


def retrain_if_due(project_id: int, **_signal: Any) -> None:
    wanted = Automation.objects.filter(project=project_id, retrain_after__isnull=False)
    for automation in wanted.select_related("project"):
        # Any run counts here, or one that was cancelled would start again at the next approval.
        runs = TrainingRun.objects.retrainings(automation.project)
        is_due = _approvals_since(automation.project, runs) >= (automation.retrain_after or 0)
        if is_due and can_train() and current_version(project_id).can_be_retrained:
            retrain(automation.project, None)


def automation_of(project: Project) -> Automation:
    return Automation.objects.filter(project=project).first() or Automation(project=project)


def automate(
    project: Project, *, retrain_after: int | None = None, promote: bool = False
) -> Automation:
    automation = Automation(project=project, retrain_after=retrain_after, promote=promote)
    audit.save(automation)
    retrain_if_due(project.pk)
    return automation


@transaction.atomic
def delete_run(training: TrainingRun) -> None:
    """With its checkpoint. A model that it made stays."""
    if training.is_active:
        raise RefmineError(_("Cancel the run first."))
    job = training.job
    audit.record("deleted", training)
    training.delete()
    if job:
        job.delete()


def _fine_tune(
    parent: Version,
    datasets: Sequence[Dataset],
    *,
    name: str = "",
    epochs: int | None = None,
    **fields: Any,
) -> TrainingRun:
    if not parent.can_be_retrained:
        raise RefmineError(_("%(name)s cannot be fine-tuned.") % {"name": parent})
    fields |= {"parent": parent, "architecture": parent.architecture}
    name = name or parent.stem
    return _start(datasets, name, epochs=epochs or FINE_TUNING.epochs, **fields)


@transaction.atomic
def _start(datasets: Sequence[Dataset], name: str, **fields: Any) -> TrainingRun:
    require_extra()
    if not all(dataset.is_ready for dataset in datasets):
        raise RefmineError(_("This dataset is not ready."))
    # It becomes part of the model's name, which clients type.
    name = slugify(name)[:MAX_NAME_LENGTH] or "model"
    training = TrainingRun.objects.create(name=name, **fields)
    audit.record("created", training)
    training.datasets.set(datasets)
    call = tasks.train_model.bind(run_id=training.pk)
    training.job = enqueue(call, user=training.created_by, scope=scope_of(training.project))
    training.save(update_fields=["job"])
    return training
