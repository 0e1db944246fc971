"""Keep and read the counts of a project."""

from collections import Counter
from collections.abc import Iterable
from functools import partial

from django.db import transaction
from django.db.models import F, QuerySet, Subquery
from django.db.models.sql import Query
from django.utils import timezone

from annotation.base.prepared import Slot, prepared, prepared_write, update, updating
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project
from annotation.core.references.models import Activity, Mode, Status, Totals
from annotation.core.references.signals import references_approved

#: A longer gap between two references is a break, and is left out of the pace.
BREAK_SECONDS = 300


def move(project_id: int, *, before: Iterable[str] = (), after: Iterable[str] = ()) -> None:
    """Note that entries had these statuses and now have those.

    Call it last in the transaction that changes them: every writer of the project needs this row.
    """
    changes = Counter(after)
    changes.subtract(before)
    amounts = [changes[status] for status in Status]
    if any(amounts) and not _add(project_id, *amounts):
        Totals.objects.get_or_create(project_id=project_id)
        _add(project_id, *amounts)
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
        **{name: getattr(totals, name) for name in ("total", "done", "left", "to_review")},
        "mine_today": getattr(totals, "mine_today", None) or 0,
    }


def credit(access: Access, mode: Mode, *, timed: bool) -> None:
    """Count one more reference as finished by this person."""
    now = timezone.now()
    day, rows = timezone.localdate(now), Activity.objects.select_for_update()
    today = next(iter(_locked_activity(access.project.pk, access.user.pk, day)), None)
    today = today or rows.get_or_create(project=access.project, user=access.user, day=day)[0]
    today.annotated += mode == Mode.ANNOTATE
    today.reviewed += mode == Mode.REVIEW
    if timed and today.last_at and (gap := (now - today.last_at).total_seconds()) < BREAK_SECONDS:
        today.timed += 1
        today.seconds += gap
    today.last_at = now
    update(today, ("annotated", "reviewed", "timed", "seconds", "last_at"))


@prepared_write
def _add(project: Slot, *amounts: Slot) -> Query:
    sums = {name: F(name) + amount for name, amount in zip(Status.values, amounts, strict=True)}
    return updating(Totals.objects.filter(project=project), **sums)


@prepared
def _with_own(project: Slot, user: Slot, day: Slot) -> QuerySet[Totals]:
    own = Activity.objects.filter(project=project, user=user, day=day)
    finished = own.values(count=F("annotated") + F("reviewed"))
    return Totals.objects.filter(project=project).annotate(mine_today=Subquery(finished))


@prepared
def _locked_activity(project: Slot, user: Slot, day: Slot) -> QuerySet[Activity]:
    return Activity.objects.filter(project=project, user=user, day=day).select_for_update()
