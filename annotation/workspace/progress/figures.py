"""How far a project is. No figure here tells anything of work that is still blind."""

from collections import Counter
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Count, F, Q, Sum
from django.utils import timezone

from annotation.core.projects.access import Access
from annotation.core.projects.models import Project
from annotation.core.projects.people import person
from annotation.core.references.changes import CORRECTED_BITS
from annotation.core.references.models import Status, Totals
from annotation.core.references.totals import totals_of

DAYS_SHOWN = 14
#: Fewer timed references than this say nothing of someone's pace.
_MIN_TIMED = 5
_FURTHEST_FIRST = (
    Status.APPROVED,
    Status.MACHINE,
    Status.DISCARDED,
    Status.ANNOTATED,
    Status.FLAGGED,
    Status.DISPUTED,
    Status.RETURNED,
    Status.PENDING,
)

Row = dict[str, Any]


def progress(access: Access) -> Row:
    totals = totals_of(access.project)
    return {
        **{name: getattr(totals, name) for name in ("total", "done", "left", "to_review")},
        "statuses": status_counts(totals),
        "days": _days(access.project),
        "people": _people(access),
        **_corrections(access.project),
    }


def status_counts(totals: Totals) -> list[Row]:
    return [
        {"status": status.value, "name": str(status.label), "count": totals.count(status)}
        for status in _FURTHEST_FIRST
    ]


def _days(project: Project) -> list[Row]:
    days = [timezone.localdate() - timedelta(ago) for ago in reversed(range(DAYS_SHOWN))]
    recent = project.activity.filter(day__gte=days[0]).values_list("day")
    counts = dict(recent.annotate(count=Sum(F("annotated") + F("reviewed"))))
    return [{"day": day, "count": counts.get(day, 0)} for day in days]


def _people(access: Access) -> list[Row]:
    """An annotator sees only their own pace."""
    activity = access.project.activity.filter(Q() if access.can_review else Q(user=access.user))
    today = Sum(F("annotated") + F("reviewed"), filter=Q(day=timezone.localdate()), default=0)
    rows = activity.values_list("user").annotate(
        Sum("annotated"), Sum("reviewed"), Sum("timed"), Sum("seconds"), today=today
    )
    users = User.objects.in_bulk([row[0] for row in rows])
    people = [
        {
            "user": person(users[user]),
            "annotated": annotated,
            "reviewed": reviewed,
            "today": count,
            "per_hour": round(3600 * timed / seconds) if timed >= _MIN_TIMED and seconds else None,
        }
        for user, annotated, reviewed, timed, seconds, count in rows
    ]
    return sorted(people, key=lambda row: -row["annotated"] - row["reviewed"])


def _corrections(project: Project) -> Row:
    checked = project.entries.filter(corrected__isnull=False).values_list("corrected")
    masks = dict(checked.annotate(Count("pk")))
    labels: Counter[str] = Counter()
    for mask, count in masks.items():
        labels.update({label: count for label, bit in CORRECTED_BITS.items() if mask & bit})
    return {
        "checked": sum(masks.values()),
        "right_as_predicted": masks.get(0, 0),
        "corrected": [{"label": label, "count": count} for label, count in labels.most_common()],
    }
