"""Where the queue looks for a person's next references."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Literal

from django.db import connection
from django.db.models import Case, Exists, F, Func, OuterRef, Q, QuerySet, Subquery, When
from django.utils import timezone

from annotation.base.sql import Param, cached_query
from annotation.core.projects.access import Access
from annotation.core.projects.models import Membership, QueueOrder
from annotation.core.references import places
from annotation.core.references.models import Annotation, Claim, Entry, Mode, State, Status
from annotation.core.references.models.entries import TO_ANNOTATE, TO_REVIEW

#: Given the time, the ids to pass over and a `count`, it locks that many free entries at most.
#: Unless it `waits`, it leaves out those that another transaction has locked.
Source = Callable[..., list[Entry]]

_OPEN_TO = {Mode.ANNOTATE: TO_ANNOTATE, Mode.REVIEW: TO_REVIEW}
_ORDERS = {QueueOrder.UNCERTAIN: ("-priority", "place"), QueueOrder.DOCUMENT: ("place",)}


def sources(
    access: Access, mode: Mode, order: QueueOrder, document: int | None, exclude: Collection[int]
) -> Iterator[Source]:
    """Where to look, in turn. Each is a short list of ids or one stretch of an index."""
    user, project = access.user.pk, access.project.pk
    if document and not access.project.documents.filter(pk=document).exists():
        return
    for unfinished in _unfinished(access, mode, document):
        if ids := set(unfinished).difference(exclude):
            yield partial(_among, ids, user, mode=mode, order=order)
    scope = (project, document or 0, *places.document_range(document or 0))
    scan = partial(_index_range, *scope, user, mode=mode, order=order, in_document=bool(document))
    statuses = TO_REVIEW if mode == Mode.REVIEW else (Status.PENDING,)
    for whose in ("own", "anyone's") if _some_assigned(project, user) else ("anyone's",):
        yield from (partial(scan, status=status, whose=whose) for status in statuses)
    if mode == Mode.ANNOTATE:
        yield partial(scan, status=Status.RETURNED, whose="own")
        yield partial(scan, status=Status.RETURNED, whose="abandoned")


def still_free(access: Access, locked: list[Entry], mode: Mode) -> list[Entry]:
    """A query does not see leases taken between its start and its lock, so a second one looks."""
    if not locked or not connection.features.has_select_for_update:
        return locked
    free = _free_among([entry.pk for entry in locked], access.user.pk, timezone.now(), mode=mode)
    return [entry for entry in locked if entry in free]


def _unfinished(access: Access, mode: Mode, document: int | None) -> list[list[int]]:
    """The ids of what was sent back to this person, and of what they began or still hold."""
    # Filtered here, so that the database starts from the person's few rows.
    rows = _held_or_begun(access.user.pk, timezone.now(), mode=mode)
    wanted = {
        entry.pk: entry.status
        for entry in rows
        if entry.project_id == access.project.pk
        and entry.status in _OPEN_TO[mode]
        and document in (None, entry.document_id)
    }
    returned = [pk for pk, status in wanted.items() if status == Status.RETURNED]
    return [returned, [pk for pk, status in wanted.items() if status != Status.RETURNED]]


@cached_query
def _held_or_begun(user: Param, now: Param, *, mode: Mode) -> QuerySet[Entry]:
    held = Claim.objects.filter(user=user, mode=mode, expires_at__gt=now).values("entry")
    begun = Annotation.objects.filter(user=user, state__in=[State.DRAFT, State.RETURNED])
    ids = held.union(begun.values("entry"), all=True) if mode == Mode.ANNOTATE else held
    return Entry.objects.filter(pk__in=ids).only("project", "document", "status")


@cached_query
def _some_assigned(project: Param, user: Param) -> QuerySet[Entry]:
    return Entry.objects.filter(project=project, assignee=user).only("pk")[:1]


@cached_query
def _free_among(ids: Param, user: Param, now: Param, *, mode: Mode) -> QuerySet[Entry]:
    return _free(user, now, mode).filter(pk__in=ids).only("pk")


@cached_query
def _among(
    ids: Param,
    user: Param,
    now: Param,
    passed: Param,
    *,
    mode: Mode,
    order: QueueOrder,
    count: int,
    waits: bool,
) -> QuerySet[Entry]:
    entries = _free(user, now, mode).filter(pk__in=ids, status__in=_OPEN_TO[mode])
    return _locking(entries.exclude(pk__in=passed), waits).order_by(*_ORDERS[order])[:count]


@cached_query
def _index_range(
    project: Param,
    document: Param,
    first: Param,
    last: Param,
    user: Param,
    now: Param,
    passed: Param,
    *,
    mode: Mode,
    order: QueueOrder,
    in_document: bool,
    status: Status,
    whose: Literal["own", "anyone's", "abandoned"],
    count: int,
    waits: bool,
) -> QuerySet[Entry]:
    scope = Q(project=project)
    if in_document and order == QueueOrder.DOCUMENT:
        scope &= Q(place__gte=first, place__lte=last)
    elif in_document:
        scope = Q(document=document)
    if whose == "abandoned":
        # What was sent back to someone who has since left is anyone's.
        team = Membership.objects.filter(project=project, user__is_active=True).values("user")
        waiting = Annotation.objects.filter(entry=OuterRef("pk"), state=State.RETURNED)
        is_awaited = Exists(waiting.filter(Q(user__in=team) | Q(user__is_superuser=True)))
        scope &= Q(~is_awaited, is_double=False)
    scope &= Q(status=status, assignee=user if whose == "own" else None)
    # PostgreSQL does not take IS NULL to fix an index's column, and would sort the whole project.
    fixed = ("assignee_id",) if order == QueueOrder.UNCERTAIN else ()
    entries = _free(user, now, mode).filter(scope).exclude(pk__in=passed)
    return _locking(entries, waits).order_by(*fixed, *_ORDERS[order])[:count]


def _locking(entries: QuerySet[Entry], waits: bool) -> QuerySet[Entry]:
    return entries.select_for_update(no_key=True, skip_locked=not waits)


def _free(user: Param, now: Param, mode: Mode) -> QuerySet[Entry]:
    """The entries that have room for this person, and that they have not skipped or finished."""
    claims = Claim.objects.filter(entry=OuterRef("pk"), mode=mode)
    leases = claims.filter(expires_at__gt=now).exclude(user=user)
    is_skipped = Exists(claims.filter(user=user, expires_at=None))
    entries = Entry.objects.filter(~is_skipped)
    if mode == Mode.REVIEW:
        return entries.filter(~Exists(leases))
    done = Annotation.objects.filter(entry=OuterRef("pk"), state=State.DONE)
    return (
        entries.filter(~Exists(done.filter(user=user)))
        .alias(taken=_count(leases) + _count(done))
        .filter(taken__lt=Case(When(is_double=True, then=2), default=1))
    )


def _count(rows: QuerySet[Claim] | QuerySet[Annotation]) -> Subquery:
    return Subquery(rows.annotate(count=Func(F("pk"), function="COUNT")).values("count"))
