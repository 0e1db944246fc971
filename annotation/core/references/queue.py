"""Who gets which reference next. A lease keeps it from others until it expires."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from functools import partial

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from django.db.models.functions import Greatest
from django.db.models.sql import Query
from django.utils import timezone

from annotation.base.prepared import Slot, deleting, insert, prepared, prepared_write, updating
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project, QueueOrder, Role
from annotation.core.references import candidates, totals
from annotation.core.references.desk import is_double
from annotation.core.references.models import Annotation, Claim, Entry, Mode, State, Status
from annotation.core.references.selectors import get_entry


def take(
    access: Access,
    mode: Mode,
    *,
    count: int = 1,
    order: str | None = None,
    exclude: Collection[int] = (),
    document: int | None = None,
) -> list[Entry]:
    """Lease the next entries, and renew the leases on those in `exclude`."""
    if mode == Mode.REVIEW:
        access.require(Role.REVIEWER)
    chosen = QueueOrder(order or access.project.queue_order)
    # Outside the transaction, which on SQLite holds up every other writer.
    sources = list(candidates.sources(access, mode, chosen, document, exclude)) if count else []
    with transaction.atomic():
        pick = partial(_pick, access, mode, sources, exclude)
        # Takers pass over each other's rows, and wait for one only if there is nothing else.
        taken = pick(count, waits=False)
        if not taken and connection.features.has_select_for_update:
            taken = pick(1, waits=True)
        lease(access, taken, mode)
        # Last, and never waiting: the person's other tab may be leasing these, and renewing ours.
        renew(access, exclude)
    return taken


def _pick(
    access: Access,
    mode: Mode,
    sources: Sequence[candidates.Source],
    exclude: Collection[int],
    count: int,
    *,
    waits: bool,
) -> list[Entry]:
    """Lock at most `count` free entries."""
    taken: list[Entry] = []
    passed = list(exclude)
    for source in sources:
        while wanted := count - len(taken):
            found = source(timezone.now(), passed, count=wanted, waits=waits)
            passed += [entry.pk for entry in found]
            taken += candidates.still_free(access, found, mode)
            if len(found) < wanted:
                break
    return taken


def lease(access: Access, entries: Sequence[Entry], mode: Mode) -> None:
    undecided = [entry for entry in entries if entry.is_double is None]
    for entry in undecided:
        entry.is_double = is_double(entry, access.project)
    for choice in {entry.is_double for entry in undecided}:
        ids = [entry.pk for entry in undecided if entry.is_double == choice]
        _decide(ids, is_double=choice)
    _claim(access, entries, mode, _lease_end())


def renew(access: Access, ids: Collection[int]) -> None:
    """Extend live leases. One that has expired may have passed to someone else."""
    if ids:
        _extend(access.user.pk, ids, timezone.now(), _lease_end())


def release(access: Access, ids: Collection[int]) -> None:
    _own_claims(access).filter(entry__in=ids, expires_at__isnull=False).delete()


@prepared_write
def end_annotating(entry: Slot, user: Slot, *, only_own: bool) -> Query:
    """Drop annotators' leases on an entry, and their wishes to skip it."""
    claims = Claim.objects.filter(entry=entry, mode=Mode.ANNOTATE)
    return deleting(claims.filter(user=user) if only_own else claims)


@transaction.atomic
def skip(access: Access, reference_id: int, mode: Mode) -> None:
    _claim(access, [get_entry(access, reference_id, lock=True)], mode, None)


def skipped(access: Access) -> QuerySet[Claim]:
    return _own_claims(access).filter(expires_at=None)


def live_leases() -> QuerySet[Claim]:
    return Claim.objects.filter(expires_at__gt=timezone.now())


def forget_expired_leases() -> None:
    Claim.objects.filter(expires_at__lt=timezone.now()).delete()


def holders(access: Access, ids: Collection[int]) -> dict[int, User]:
    """By entry, someone else who has a lease on it."""
    leases = _others_leases(access.user.pk, ids, timezone.now()) if ids else []
    return {claim.entry_id: claim.user for claim in leases}


def raise_priority(ids: Collection[int], priority: float) -> None:
    """Move entries up the queue. A model's doubt alone gives a priority between 0 and 1."""
    Entry.objects.filter(pk__in=ids).update(priority=Greatest("priority", priority))


def hand_over(project: Project, user: User, **_signal: object) -> None:
    """Put what waited for someone who has left, or lost a role, back in everyone's queue."""
    project.entries.filter(assignee=user).update(assignee=None)
    # What was sent back to two people cannot be finished by one, so a reviewer decides again.
    returned = Annotation.objects.filter(user=user, state=State.RETURNED, entry__is_double=True)
    ids = list(returned.filter(entry__project=project).values_list("entry", flat=True))
    stuck = Entry.objects.filter(pk__in=ids, status=Status.RETURNED)
    count = stuck.update(status=Status.DISPUTED, version=F("version") + 1)
    Annotation.objects.filter(entry__in=ids).update(state=State.DONE)
    # After the entries, which is the order in which a save locks them.
    Claim.objects.filter(user=user, entry__project=project).delete()
    totals.move(project.pk, before=[Status.RETURNED] * count, after=[Status.DISPUTED] * count)


@prepared_write
def _decide(ids: Slot, *, is_double: bool) -> Query:
    return updating(Entry.objects.filter(pk__in=ids, is_double=None), is_double=is_double)


@prepared_write
def _extend(user: Slot, ids: Slot, now: Slot, until: Slot) -> Query:
    own = Claim.objects.filter(user=user, entry__in=ids, expires_at__gt=now)
    # A locked one is being renewed or dropped already.
    unlocked = own.select_for_update(no_key=True, skip_locked=True).values("pk")
    return updating(Claim.objects.filter(pk__in=unlocked), expires_at=until)


@prepared
def _others_leases(user: Slot, ids: Slot, now: Slot) -> QuerySet[Claim]:
    leases = Claim.objects.filter(entry__in=ids, expires_at__gt=now)
    return leases.exclude(user=user).select_related("user")


def _claim(access: Access, entries: Sequence[Entry], mode: Mode, until: datetime | None) -> None:
    insert(
        [Claim(entry=entry, user=access.user, mode=mode, expires_at=until) for entry in entries],
        on_conflict="(entry_id, user_id, mode) DO UPDATE SET expires_at = excluded.expires_at",
    )


def _own_claims(access: Access) -> QuerySet[Claim]:
    in_project = Entry.objects.filter(pk=OuterRef("entry"), project=access.project)
    return Claim.objects.filter(Exists(in_project), user=access.user)


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.REFERENCE_LEASE_SECONDS)
