from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Queue
from annotation.base.jobs.runner import is_full_disk
from refmine.errors import RefmineError
from training.apps.base.extra import require_extra
from training.apps.runs import outcomes
from training.apps.runs.models import TrainingRun

DISK_FULL = gettext_noop(
    "The disk is full, so the model could not be written. Free some space and resume the run."
)


@job_kind("train_model", title=_("Train a model"), queue=Queue.GPU)
def train_model(attempt: JobAttempt, *, run_id: int) -> dict[str, int]:
    # A worker may die between registering the model and closing the job.
    for training in TrainingRun.objects.filter(pk=run_id, version=None):
        require_extra(here=True)
        outcomes.take_snapshot(attempt, training)
        if outcomes.end_if_repeated(attempt, training):
            continue
        from training.apps.runs.execution import execute

        try:
            execute(attempt, training)
        except Exception as error:
            if is_full_disk(error):
                raise RefmineError(DISK_FULL) from error
            raise
    return {"run_id": run_id}
