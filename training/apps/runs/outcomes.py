"""What a run leaves in the registry. A retraining with nothing new to learn adds no version."""

from pathlib import Path
from typing import Any

from django.db.models import Q

from annotation.base.files.services import discard
from annotation.base.jobs.attempts import JobAttempt
from training.apps.datasets.services import snapshot_now
from training.apps.evaluations.comparing import start_comparison
from training.apps.registry.deployments import current_version
from training.apps.registry.models import Version
from training.apps.registry.versions import register, stored_model
from training.apps.runs import log
from training.apps.runs.models import Automation, TrainingRun


def take_snapshot(attempt: JobAttempt, training: TrainingRun) -> None:
    if training.project and not training.datasets.exists():
        dataset = snapshot_now(attempt, training.project)
        with attempt.transaction():
            training.datasets.set([dataset])


def end_if_repeated(attempt: JobAttempt, training: TrainingRun) -> bool:
    """If these very references have trained its parent, or have retrained it before."""
    if training.approvals is None or training.project is None:
        return False
    earlier = TrainingRun.objects.retrainings(training.project).filter(
        Q(parent=training.parent) | Q(version=training.parent), datasets__in=training.datasets.all()
    )
    if (same := earlier.exclude(version=None).last()) is None:
        return False
    training.version, training.comparison = same.version, same.comparison
    log.note(training, "repeated", name=str(same.version))
    with attempt.transaction():
        training.save(update_fields=["version", "comparison", "log"])
    return True


def finish(
    attempt: JobAttempt,
    training: TrainingRun,
    model: Path,
    cross_validated: dict[str, Any] | None = None,
) -> None:
    """`cross_validated` is a comparison's result against the run's parent."""
    project, user, checkpoint = training.project, training.created_by, training.checkpoint.name
    datasets, is_retraining = list(training.datasets.all()), training.approvals is not None
    with stored_model(model) as fields, attempt.transaction():
        # New references that all fall in the test split give the same model again.
        twins = Version.objects.filter(project=project, checksum=fields["checksum"])
        twin = twins.last() if is_retraining else None
        version = twin or register(
            fields, project=project, user=user, parent=training.parent, datasets=datasets
        )
        if is_retraining:
            # Whoever starts a retraining by hand is promised a look at the comparison first.
            wanted = Automation.objects.filter(project=project, promote=True)
            is_in_use = current_version(training.project_id) == training.parent
            training.comparison = start_comparison(
                project,
                version,
                datasets[0],
                user,
                automatic=user is None and wanted.exists(),
                cross_validated=cross_validated if is_in_use else None,
            )
        log.note(training, "repeated" if twin else "registered", name=version.label)
        training.version, training.checkpoint = version, ""
        training.save(update_fields=["version", "comparison", "checkpoint", "log"])
    discard(checkpoint)
    if twin:
        discard(fields["file"])
