"""Who gets which reference next. A lease keeps it from others until it expires."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from functools import partial

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from django.db.models.functions import Greatest
from django.utils import timezone

from annotation.base.sql import execute, placeholders
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project, QueueOrder, Role
from annotation.core.references import candidates, totals
from annotation.core.references.models import Annotation, Claim, Entry, Mode, State, Status
from annotation.core.references.open_entry import is_double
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
        unset = f"id IN ({placeholders(ids)}) AND is_double IS NULL"
        execute(f"UPDATE references_entry SET is_double = %s WHERE {unset}", choice, *ids)
    _claim(access, entries, mode, _lease_end())


def renew(access: Access, ids: Collection[int]) -> None:
    """Extend live leases. One that has expired may have passed to someone else."""
    if not ids:
        return
    own = f"user_id = %s AND entry_id IN ({placeholders(ids)}) AND expires_at > %s"
    # A locked one is being renewed or dropped already.
    lock = "FOR NO KEY UPDATE SKIP LOCKED" if connection.vendor == "postgresql" else ""
    unlocked = f"SELECT id FROM references_claim WHERE {own} {lock}"
    extend = f"UPDATE references_claim SET expires_at = %s WHERE id IN ({unlocked})"
    execute(extend, _lease_end(), access.user.pk, *ids, timezone.now())


def release(access: Access, ids: Collection[int]) -> None:
    _own_claims(access).filter(entry__in=ids, expires_at__isnull=False).delete()


def end_annotating(entry_id: int, user_id: int, *, only_own: bool) -> None:
    """Drop annotators' leases on an entry, and their wishes to skip it."""
    drop = "DELETE FROM references_claim WHERE entry_id = %s AND mode = %s AND (user_id = %s OR %s)"
    execute(drop, entry_id, Mode.ANNOTATE.value, user_id, not only_own)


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
    if not ids:
        return {}
    leases = live_leases().filter(entry__in=ids).exclude(user=access.user)
    return {claim.entry_id: claim.user for claim in leases.select_related("user")}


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
    Annotation.objects.filter(entry__in=ids).update(state=State.DONE, waits_in=None)
    # After the entries, which is the order in which a save locks them.
    Claim.objects.filter(user=user, entry__project=project).delete()
    totals.move(project.pk, before=[Status.RETURNED] * count, after=[Status.DISPUTED] * count)


def _claim(access: Access, entries: Sequence[Entry], mode: Mode, until: datetime | None) -> None:
    upsert = (
        "INSERT INTO references_claim (entry_id, user_id, mode, expires_at) "
        "VALUES (%s, %s, %s, %s) ON CONFLICT (entry_id, user_id, mode) "
        "DO UPDATE SET expires_at = excluded.expires_at"
    )
    for entry in entries:
        execute(upsert, entry.pk, access.user.pk, mode.value, until)


def _own_claims(access: Access) -> QuerySet[Claim]:
    in_project = Entry.objects.filter(pk=OuterRef("entry"), project=access.project)
    return Claim.objects.filter(Exists(in_project), user=access.user)


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.REFERENCE_LEASE_SECONDS)
