"""The one way in which a job ends."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.dispatch import Signal

from annotation.base.jobs.models import Job, Status

#: Sent with `job`, inside the transaction in which it succeeds, fails or is cancelled.
job_ended = Signal()


@transaction.atomic
def end(jobs: QuerySet[Job], status: Status, **fields: Any) -> None:
    ended = Job.objects.filter(pk__in=list(jobs.select_for_update().values_list("pk", flat=True)))
    ended.update(status=status, finished_at=Now(), **fields)
    for job in ended:
        job_ended.send(Job, job=job)
