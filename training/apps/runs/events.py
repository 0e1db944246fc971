"""Tell a project's webhooks that a run has finished."""

from typing import Any

from annotation.base.jobs.models import Job
from annotation.features.webhooks.events import publish
from annotation.features.webhooks.models import Event
from training.apps.runs.models import TrainingRun
from training.apps.runs.tasks import train_model


def tell_of_run(job: Job, **_signal: Any) -> None:
    if job.kind == train_model.name:
        for run in TrainingRun.objects.filter(job=job):
            data = {"run_id": run.pk, "name": run.name, "status": job.status}
            data |= {"error": job.error or None, "model_id": run.version_id}
            publish(Event.RUN_FINISHED, [run.project_id] if run.project_id else [], data)
