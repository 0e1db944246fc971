"""Whose job goes next. Workers are shared among users, and each user's small work goes first."""

import time
from collections import Counter
from collections.abc import Collection
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Min, QuerySet
from django.utils import timezone

from annotation.base.jobs.models import Job, Status, Urgency

#: In bytes. A pasted list or a manuscript is below it.
_SMALL_FILE = 100_000
#: By then any worker with a free slot has had its message.
_OVERDUE = timedelta(seconds=0.3)

#: When this worker last took a job of each user. Jobs that nobody started are under None.
_last_served: dict[int | None, float] = {}


class _Line(NamedTuple):
    """Waiting jobs that are alike, and so go oldest first."""

    created_by: int | None
    kind: str
    urgency: int
    since: datetime


def urgency_of_file(size: int) -> Urgency:
    return Urgency.QUICK if size <= _SMALL_FILE else Urgency.NORMAL


def next_in_turn(
    waiting: QuerySet[Job], queue: str, spare_for: Collection[int] | None = None
) -> Job | None:
    """The most urgent job of the user who has the fewest running, and was served longest ago.

    A spare thread names the urgencies that it takes. It takes only a job that is overdue, and
    unlike any that its user has running, so that nobody's backlog fills the spare threads too.
    """
    alike = ("created_by", "kind", "urgency")
    lines = [_Line(*row) for row in waiting.values_list(*alike).annotate(Min("created_at"))]
    if not lines:
        return None
    running = list(Job.objects.filter(status=Status.RUNNING, queue=queue).values_list(*alike))
    if spare_for is not None:
        overdue = timezone.now() - _OVERDUE
        lines = [line for line in lines if line.urgency in spare_for and line.since < overdue]
        lines = [line for line in lines if line[:3] not in running]
    counts = Counter(user for user, _kind, _urgency in running)

    def place(line: _Line) -> tuple[int, float, int, datetime]:
        user = line.created_by
        return counts[user], _last_served.get(user, 0), line.urgency, line.since

    for line in sorted(lines, key=place):
        jobs = waiting.filter(**dict(zip(alike, line, strict=False)))
        if job := jobs.order_by("created_at").first():
            _last_served[line.created_by] = time.monotonic()
            return job
    return None
