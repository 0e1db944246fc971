"""The state of workers, queues and failed jobs, for the page, the API and the metrics."""

from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Count, Min, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from annotation.base.jobs.models import Job, Queue, Status
from annotation.base.jobs.releases import site_release
from annotation.operations.models import Worker


class QueueState(NamedTuple):
    name: str
    workers: int
    queued: int
    running: int
    failed: int
    #: When the oldest of the waiting jobs was made.
    waiting_since: datetime | None

    @property
    def wait_seconds(self) -> float:
        return (timezone.now() - self.waiting_since).total_seconds() if self.waiting_since else 0


def workers() -> QuerySet[Any]:
    return Worker.objects.annotate(
        is_alive=Q(expected_by__gte=Now()), is_of_sites_release=Q(version=site_release())
    )


def queues() -> list[QueueState]:
    served = [
        worker.queues for worker in workers() if worker.is_alive and worker.is_of_sites_release
    ]
    unfinished = Job.objects.filter(status__in=[Status.QUEUED, Status.RUNNING, Status.FAILED])
    return [
        QueueState(
            name,
            sum(name in each for each in served),
            **unfinished.filter(queue=name).aggregate(
                queued=Count("pk", filter=Q(status=Status.QUEUED)),
                running=Count("pk", filter=Q(status=Status.RUNNING)),
                failed=Count("pk", filter=Q(status=Status.FAILED)),
                waiting_since=Min("created_at", filter=Q(status=Status.QUEUED)),
            ),
        )
        for name in Queue.values
    ]


def active_jobs() -> QuerySet[Job]:
    """Running jobs, then waiting ones, oldest first."""
    jobs = Job.objects.filter(status__in=[Status.QUEUED, Status.RUNNING])
    return jobs.select_related("created_by").order_by("-status", "created_at")


def failed_jobs() -> QuerySet[Job]:
    jobs = Job.objects.filter(status=Status.FAILED)
    return jobs.select_related("created_by").order_by("-finished_at", "pk")
