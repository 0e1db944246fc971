from django.db import transaction
from django.utils import timezone

from annotation.base import audit
from annotation.base.jobs.models import Job
from annotation.features.batches.models import RETENTION, Batch


@transaction.atomic
def remove(batch: Batch) -> None:
    """With its file, result and job. A worker that is running it stops at its next write."""
    # Locked first, as its worker does, so that no part is added while the others are deleted.
    for job in Job.objects.filter(pk=batch.job_id).select_for_update():
        audit.record("deleted", job)
        job.delete()
    batch.file.delete(save=False)


def remove_expired() -> None:
    for batch in Batch.objects.filter(job__finished_at__lt=timezone.now() - RETENTION):
        remove(batch)
