"""Between the library's references and stored entries."""

import hashlib
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from django.db import connection, transaction
from django.db.models import QuerySet

from annotation.base.bulk_insert import prepare_insert
from annotation.core.documents.models import Document
from annotation.core.references import order, places, recording, records, sources, spans, totals
from annotation.core.references.models import Entry, Status
from annotation.core.references.spans import Spans
from refmine.reference import Reference

_SMALL_TABLE = 1_000


def set_text(entry: Entry, text: str) -> None:
    plain = " ".join(unicodedata.normalize("NFC", text).split())
    digest = hashlib.blake2b(plain.encode(), digest_size=8).digest()
    entry.text = text
    entry.digest = int.from_bytes(digest, signed=True)


def move_text(entry: Entry, text: str, move: Callable[[Spans], Spans]) -> None:
    """Give a stored entry a new text, and move on to it what is nobody's work."""
    entry.predicted = move(entry.predicted)
    stretches = move([["", start, end, None] for start, end in entry.unknown])
    entry.unknown = [stretch[1:3] for stretch in stretches]
    set_text(entry, text)
    entry.version += 1


def set_prediction(entry: Entry, reading: Reference, model_name: str) -> None:
    entry.predicted = spans.stored(reading.spans)
    entry.confidence = reading.confidence
    entry.model_name = model_name[:200]
    entry.priority = 0.5 if reading.confidence is None else 1 - reading.confidence


def new_entry(document: Document, index: int, reference: Reference, model_name: str) -> Entry:
    """An unsaved entry. Without a model's name, the reference's labels are its file's."""
    entry = Entry(
        project_id=document.project_id,
        document=document,
        place=places.place_of(document.pk, index),
        spans=spans.stored(reference.spans),
        language=(reference.language or "")[:12],
        style=(reference.style or document.style)[:50],
        work=reference.work or "",
        unknown=[list(stretch) for stretch in reference.unknown],
        columns=list(reference.columns.items()),
        source=sources.stored(reference.source, document.name),
    )
    if reference.refers_to:
        # By its distance, since a file may hold only a part of the list that numbered it.
        own = (reference.source or {}).get("position")
        earlier = index - ((own if isinstance(own, int) else index + 1) - reference.refers_to)
        entry.refers_to = places.place_of(document.pk, earlier) if 0 <= earlier < index else None
    set_text(entry, reference.text)
    set_prediction(entry, reference, model_name)
    # A confidence shows that the file's labels are some model's, which nobody can vouch for.
    if document.labels_approved and not model_name and reference.confidence is None:
        entry.status, entry.reviewer_id = Status.APPROVED, document.created_by_id
    return entry


def storing(entries: Sequence[Entry]) -> Callable[[], None]:
    """The step that saves new entries in a row, made ready outside any transaction."""
    for entry in entries:
        records.set_record(entry, alone=True)
    insert, statuses = prepare_insert(entries), [entry.status for entry in entries]
    dependent = [entry.place for entry in entries if entry.record_version is None]

    @transaction.atomic(savepoint=False)
    def store() -> None:
        insert()
        totals.move(entries[0].project_id, after=statuses)
        # Only now, for that lock lets each of two workers see what the other has stored.
        if dependent:
            recording.rebuild(Entry.objects.filter(place__in=dependent))
        recording.pass_on(entries[0].place, entries[-1].place)

    return store


def replan_if_small() -> None:
    """PostgreSQL keeps a small table's plans, which scan all of it, until it is analysed again."""
    if connection.vendor == "postgresql":
        table = Entry._meta.db_table
        with connection.cursor() as cursor:
            cursor.execute("SELECT reltuples FROM pg_class WHERE oid = %s::regclass", [table])
            if cursor.fetchone()[0] < _SMALL_TABLE:
                cursor.execute(f"ANALYZE (SKIP_LOCKED) {table}")


def delete(entries: QuerySet[Entry]) -> int:
    """Delete a short query's entries, all of one project, with their history."""
    with transaction.atomic(savepoint=False):
        rows = list(entries.select_for_update().values_list("pk", "project_id", "status", "place"))
        if rows:
            Entry.objects.filter(pk__in=[row[0] for row in rows]).only("pk").delete()
            for document_id, gone in groupby(sorted(row[3] for row in rows), places.document_of):
                _vacate(document_id, list(gone))
            totals.move(rows[0][1], before=[row[2] for row in rows])
    return len(rows)


def as_reference(entry: Entry) -> Reference:
    """The entry as the library sees it, without a record."""
    is_as_predicted = not spans.changed_labels(entry.predicted, entry.spans)
    return Reference(
        text=entry.text,
        spans=spans.loaded(entry.spans),
        confidence=entry.confidence if is_as_predicted and not entry.corrections else None,
        language=entry.language or None,
        style=entry.style or None,
        work=entry.work or None,
        unknown=tuple((start, end) for start, end in entry.unknown),
        columns=dict(entry.columns),
    )


def with_record(entry: Entry) -> Reference:
    """The entry as it is exported: with people's corrections in its record, and no draft."""
    return replace(as_reference(entry), csl=records.record_of(entry))


def _vacate(document_id: int, gone: list[int]) -> None:
    referring = list(Entry.objects.filter(refers_to__in=gone).values_list("place", flat=True))
    order.vacated(document_id, gone)
    if Document.objects.filter(pk=document_id, is_deleted=False).exists():
        recording.rebuild(Entry.objects.filter(place__in=referring))
        for place in sorted([*gone, *referring]):
            recording.pass_on(place)
