"""Keep the stored records true when an earlier entry changes, and when the library does."""

from heapq import heappop, heappush

from django.db.models import Q, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Job, Status, Urgency
from annotation.base.jobs.services import enqueue
from annotation.base.sql import Param, cached_query
from annotation.core.references import places, records
from annotation.core.references.models import Entry
from refmine.reference import CslItem


def rebuild(entries: QuerySet[Entry]) -> list[Entry]:
    """Lock the entries and store their records anew. It gives those whose record changed."""
    changed = []
    for entry in entries.select_for_update().order_by("place"):
        before = {column: getattr(entry, column) for column in records.COLUMNS}
        records.set_record(entry)
        entry.save(update_fields=[name for name in before if before[name] != getattr(entry, name)])
        if before["record"] not in (None, entry.record):
            changed.append(entry)
    return changed


def pass_on(first: int, last: int | None = None) -> None:
    """Rebuild what depends on the entries in these places of one document.

    Call it in the transaction in which they changed, came or went. A job finishes a long run.
    """
    if not _pass_on(first, last or first):
        enqueue(store_records.bind(document_id=places.document_of(first)))


def lend(entry: Entry, matched: CslItem | None) -> None:
    """Give a locked entry what its matched record lends it or, with None, take that back."""
    if matched != entry.matched:
        entry.matched = matched
        records.set_record(entry)
        entry.save(update_fields=["matched", *records.COLUMNS])
        pass_on(entry.place)


def store_old_records() -> None:
    """Start the job that an upgrade calls for, unless it is under way."""
    active = Job.objects.filter(kind=store_records.name, status__in=[Status.QUEUED, Status.RUNNING])
    if not active.filter(arguments={}).exists() and _old().exists():
        enqueue(store_records.bind())


@job_kind("store_records", title=_("Build the records"), urgency=Urgency.SLOW)
def store_records(attempt: JobAttempt, *, document_id: int | None = None) -> dict[str, int]:
    old = _old().filter(place__range=places.document_range(document_id)) if document_id else _old()
    state = attempt.checkpoint or {"place": 0, "references": 0}
    total = state["references"] + old.filter(place__gt=state["place"]).count()
    waiting = old.order_by("place").values_list("place", flat=True)
    while some := list(waiting.filter(place__gt=state["place"])[:BATCH_SIZE]):
        state = {"place": some[-1], "references": state["references"] + len(some)}
        with batch(attempt):
            for entry in rebuild(Entry.objects.filter(place__in=some)):
                _pass_on(entry.place, entry.place)
            attempt.save_checkpoint(state)
        attempt.progress(state["references"], max(total, state["references"]))
    return {"references": state["references"]}


def _old() -> QuerySet[Entry]:
    return Entry.objects.exclude(record_version=records.builder_version())


def _pass_on(first: int, last: int) -> bool:
    """False if there were too many, and those that come next have been marked as old."""
    _start, end = places.document_range(places.document_of(first))
    waiting = sorted(_dependents(first, last, end))
    for _step in range(BATCH_SIZE):
        if not waiting:
            break
        for entry in rebuild(Entry.objects.filter(place=heappop(waiting))):
            for place in _dependents(entry.place, entry.place, end).difference(waiting):
                heappush(waiting, place)
    for start in range(0, len(waiting), BATCH_SIZE):
        some = waiting[start : start + BATCH_SIZE]
        Entry.objects.filter(place__in=some).update(record_version=None)
    return not waiting


def _dependents(first: int, last: int, end: int) -> set[int]:
    found = _next_or_referring(first, last, end)
    return {entry.place for entry in found if entry.place > last and records.is_dependent(entry)}


@cached_query
def _next_or_referring(first: Param, last: Param, end: Param) -> QuerySet[Entry]:
    later = Entry.objects.filter(place__gt=last, place__lte=end, not_a_reference=False)
    is_next = Q(place=Subquery(later.order_by("place").values("place")[:1]))
    is_referring = Q(refers_to__gte=first, refers_to__lte=last)
    return Entry.objects.filter(is_next | is_referring).only("place", "text", "refers_to")
