"""Keep and read the counts of a project."""

from collections import Counter
from collections.abc import Iterable
from functools import partial

from django.db import transaction
from django.db.models import F, Func, QuerySet, Subquery
from django.utils import timezone

from annotation.base.sql import Param, cached_query, execute
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project
from annotation.core.references.models import Activity, Annotation, Mode, Status, Totals
from annotation.core.references.signals import references_approved

#: A longer gap between two references is a break, and is left out of the pace.
BREAK_SECONDS = 300

_SUMS = ", ".join(f"{status} = {status} + %s" for status in Status.values)
_ADD = f"UPDATE references_totals SET {_SUMS} WHERE project_id = %s"
_CREDIT = (
    "UPDATE references_activity SET annotated = annotated + %s, reviewed = reviewed + %s, "
    "timed = timed + %s, seconds = seconds + %s, last_at = %s WHERE id = %s"
)


def move(project_id: int, *, before: Iterable[str] = (), after: Iterable[str] = ()) -> None:
    """Note that entries had these statuses and now have those.

    Call it last in the transaction that changes them: every writer of the project needs this row.
    """
    changes = Counter(after)
    changes.subtract(before)
    amounts = [changes[status] for status in Status]
    if any(amounts) and not execute(_ADD, *amounts, project_id):
        Totals.objects.get_or_create(project_id=project_id)
        execute(_ADD, *amounts, project_id)
    if (count := changes[Status.APPROVED]) > 0:
        send = partial(references_approved.send_robust, Totals, project_id=project_id, count=count)
        transaction.on_commit(send)


def totals_of(project: Project) -> Totals:
    return Totals.objects.filter(project=project).first() or Totals(project_id=project.pk)


def counts(access: Access) -> dict[str, int]:
    """What the editor's progress line shows."""
    found = _with_own(access.project.pk, access.user.pk, timezone.localdate())
    totals = found[0] if found else Totals()
    return {
        **{name: getattr(totals, name) for name in ("total", "done", "to_review")},
        # Not what this person has finished and the second annotator has yet to.
        "left": totals.left - (getattr(totals, "mine_waiting", None) or 0),
        "mine_today": getattr(totals, "mine_today", None) or 0,
    }


def credit(access: Access, mode: Mode, *, timed: bool) -> None:
    """Count one more reference as finished by this person."""
    now = timezone.now()
    day, rows = timezone.localdate(now), Activity.objects.select_for_update()
    today = next(iter(_locked_activity(access.project.pk, access.user.pk, day)), None)
    today = today or rows.get_or_create(project=access.project, user=access.user, day=day)[0]
    gap = (now - today.last_at).total_seconds() if timed and today.last_at else BREAK_SECONDS
    pace = (1, gap) if gap < BREAK_SECONDS else (0, 0)
    execute(_CREDIT, int(mode == Mode.ANNOTATE), int(mode == Mode.REVIEW), *pace, now, today.pk)


@cached_query
def _with_own(project: Param, user: Param, day: Param) -> QuerySet[Totals]:
    own = Activity.objects.filter(project=project, user=user, day=day)
    finished = own.values(count=F("annotated") + F("reviewed"))
    waiting = Annotation.objects.filter(waits_in=project, user=user)
    return Totals.objects.filter(project=project).annotate(
        mine_today=Subquery(finished),
        mine_waiting=Subquery(waiting.values(count=Func(F("user"), function="COUNT"))),
    )


@cached_query
def _locked_activity(project: Param, user: Param, day: Param) -> QuerySet[Activity]:
    return Activity.objects.filter(project=project, user=user, day=day).select_for_update()
