from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.jobs.attempts import storable
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import enqueue
from annotation.base.jobs.turns import urgency_of_file
from annotation.features.batches.models import RETENTION, Batch
from annotation.features.batches.tasks import parse_batch
from refmine.errors import RefmineError

#: For each user. It bounds the uploads on disk, since a batch keeps its file until it succeeds.
MAX_UNFINISHED = 100


def batches_of(user: User) -> QuerySet[Batch]:
    """One that has expired is gone from here even if no worker has yet removed it."""
    own = Batch.objects.filter(owner=user).select_related("job")
    return own.exclude(job__finished_at__lt=timezone.now() - RETENTION)


def submit(
    user: User, *, file: UploadedFile, split: str, column: str = "", **choices: str
) -> Batch:
    if batches_of(user).exclude(file="").count() >= MAX_UNFINISHED:
        message = _("You have %(limit)s unfinished batches. Wait for them, or delete some.")
        raise RefmineError(message % {"limit": MAX_UNFINISHED})
    batch = Batch(owner=user, name=storable(file.name or "")[:255], split=split, column=column)
    # Before the transaction: on SQLite, every other writer would wait for the copy.
    batch.file.save("upload", file, save=False)
    try:
        with transaction.atomic():
            call, urgency = parse_batch.bind(**choices), urgency_of_file(file.size or 0)
            batch.job = enqueue(call, user=user, scope=f"batch:{batch.pk}", urgency=urgency)
            batch.save(force_insert=True)
    except Exception:
        batch.file.delete(save=False)
        raise
    return batch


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
