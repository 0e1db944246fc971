"""Queue, cancel and retry jobs, and recover the lost ones."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F
from django.db.models.functions import Now
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from annotation.base import audit
from annotation.base.jobs.ending import end
from annotation.base.jobs.kinds import Call
from annotation.base.jobs.models import MUST_FINISH, Job, Status, Urgency
from annotation.base.jobs.waking import wake
from refmine.errors import RefmineError

#: A job that keeps taking its worker down must not be tried for ever.
MAX_WORKERS_LOST = 3
WORKERS_LOST = gettext_noop(
    "The worker stopped each time it ran this job. It may have run out of memory."
)


def enqueue(
    call: Call, *, user: User | None = None, scope: str = "", urgency: Urgency | None = None
) -> Job:
    """Add a job. Inside a transaction, it starts only if and when that commits."""
    job = Job.objects.create(
        kind=call.kind.name,
        queue=call.kind.queue,
        arguments=call.arguments,
        urgency=call.kind.urgency if urgency is None else urgency,
        created_by=user,
        scope=scope,
    )
    audit.record("created", job)
    wake(job.queue)
    return job


def cancel(job: Job) -> bool:
    """Stop a waiting job now, or a running one at its next step. False if it had ended."""
    row = Job.objects.filter(pk=job.pk)
    with transaction.atomic():
        asked = row.filter(status__in=[Status.QUEUED, Status.RUNNING]).update(cancel_requested=True)
        end(row.filter(status=Status.QUEUED), Status.CANCELLED)
    job.refresh_from_db()
    if asked:
        audit.record("changed", job, "cancel_requested")
    return bool(asked)


def cancel_on_request(job: Job) -> None:
    if job.is_active and not job.can_cancel:
        raise RefmineError(_("This job cannot be stopped, for it would leave its work half done."))
    cancel(job)


def resume_what_must_finish() -> None:
    stopped = Job.objects.filter(status__in=[Status.FAILED, Status.CANCELLED])
    for job in stopped.filter(kind__in=MUST_FINISH):
        retry(job)


def retry(job: Job) -> bool:
    """Resume a failed or cancelled job from its checkpoint. False if it is neither."""
    queued = Job.objects.filter(pk=job.pk, status__in=[Status.FAILED, Status.CANCELLED]).update(
        status=Status.QUEUED, cancel_requested=False, error="", finished_at=None, workers_lost=0
    )
    job.refresh_from_db()
    if queued:
        audit.record("changed", job, "status")
        wake(job.queue)
    return bool(queued)


def sweep() -> None:
    """Take jobs back from dead workers, and wake a worker wherever jobs are waiting."""
    lost = Job.objects.filter(status=Status.RUNNING, lease_expires_at__lt=Now())
    # Reading first spares SQLite a write lock at nearly every sweep.
    if lost.exists():
        end(lost.filter(cancel_requested=True), Status.CANCELLED)
        end(lost.filter(workers_lost__gte=MAX_WORKERS_LOST - 1), Status.FAILED, error=WORKERS_LOST)
        lost.update(status=Status.QUEUED, workers_lost=F("workers_lost") + 1)
    waiting = Job.objects.filter(status=Status.QUEUED).order_by()
    for queue in waiting.values_list("queue", flat=True).distinct():
        wake(queue)
