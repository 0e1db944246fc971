"""Between the library's references and stored entries."""

import hashlib
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from django.db import connection, transaction
from django.db.models import QuerySet

from annotation.base.bulk_insert import prepare_insert
from annotation.base.sql import Param, cached_query
from annotation.core.documents.models import Document
from annotation.core.references import order, places, sources, spans, totals
from annotation.core.references.models import Entry, Status
from annotation.core.references.models.entries import Labelling
from annotation.core.references.search import search_words
from refmine.parsing import MAX_DITTO_RUN
from refmine.records import add_record, may_repeat_authors
from refmine.reference import Reference

_SMALL_TABLE = 1_000


def set_text(entry: Entry, text: str) -> None:
    plain = " ".join(unicodedata.normalize("NFC", text).split())
    digest = hashlib.blake2b(plain.encode(), digest_size=8).digest()
    entry.text = text
    entry.digest = int.from_bytes(digest, signed=True)
    entry.words = " ".join(dict.fromkeys(search_words(text)))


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
    """The step that saves new entries of one project, made ready outside any transaction."""
    insert, statuses = prepare_insert(entries), [entry.status for entry in entries]

    @transaction.atomic(savepoint=False)
    def store() -> None:
        insert()
        totals.move(entries[0].project_id, after=statuses)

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
                order.vacated(document_id, list(gone))
            totals.move(rows[0][1], before=[row[2] for row in rows])
    return len(rows)


def as_reference(entry: Entry, labelling: Labelling | None = None) -> Reference:
    """The entry as the library sees it, without a record."""
    labelling = labelling or entry
    is_as_predicted = not spans.changed_labels(entry.predicted, labelling.spans)
    return Reference(
        text=entry.text,
        spans=spans.loaded(labelling.spans),
        confidence=entry.confidence if is_as_predicted else None,
        language=entry.language or None,
        style=entry.style or None,
        work=entry.work or None,
        unknown=tuple((start, end) for start, end in entry.unknown),
        columns=dict(entry.columns),
    )


def with_record(
    entry: Entry, labelling: Labelling | None = None, *, language: str | None = None
) -> Reference:
    """The entry with its record, in which people's corrections outrank what the library finds."""
    previous = None
    for earlier in _ditto_run(entry):
        previous = _recorded(earlier, earlier, previous, earlier.language)
    language = entry.language if language is None else language
    return _recorded(entry, labelling or entry, previous, language)


def _recorded(
    entry: Entry, labelling: Labelling, previous: Reference | None, language: str
) -> Reference:
    reference = add_record(as_reference(entry, labelling), previous)
    item = dict(reference.csl or {})
    for variable, value in (("author", labelling.authors), ("language", language)):
        if value:
            item[variable] = value
        elif value is not None:
            item.pop(variable, None)
    return replace(reference, csl=item, language=language or None)


def _ditto_run(entry: Entry) -> list[Entry]:
    """The entries before this one that its authors depend on, earliest first."""
    run: list[Entry] = []
    if may_repeat_authors(entry.text):
        for earlier in _going_back(entry):
            if not earlier.not_a_reference:
                run.append(earlier)
                if not may_repeat_authors(earlier.text):
                    break
    return run[::-1]


def _going_back(entry: Entry) -> Iterator[Entry]:
    """In stages, for the run usually ends at once."""
    (first, _last), place = places.document_range(entry.document_id), entry.place
    for count in (2, 10, MAX_DITTO_RUN - 12):
        yield from (found := _before(first, place, count=count))
        if len(found) < count:
            return
        place = found[-1].place


@cached_query
def _before(first: Param, place: Param, *, count: int) -> QuerySet[Entry]:
    return Entry.objects.filter(place__gte=first, place__lt=place).order_by("-place")[:count]
