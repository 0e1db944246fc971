"""Find what each `Ibid.` and `op. cit.` of a list points back to."""

from collections.abc import Iterator
from dataclasses import replace

from django.db import transaction

from annotation.base.jobs.batches import BATCH_SIZE
from annotation.core.references import entries, order, recording
from annotation.core.references.models import Entry
from refmine.records import Earlier, add_next_record
from refmine.records.pointers import pointer_in
from refmine.reference import Reference


def resolve(document_id: int) -> None:
    """Once the whole list is stored, for workers import its chunks in any order.

    It may be run again: it leaves alone what has been resolved, and what people have touched.
    """
    texts = _in_order(document_id, "text", "source")
    if not any(pointer_in(Reference(entry.text, source=entry.source)) for entry in texts):
        return
    earlier, places = Earlier(), []
    for entry in _in_order(document_id):
        places.append(entry.place)
        source = (entry.source or {}) | {"position": len(places)}
        found = add_next_record(replace(entries.as_reference(entry), source=source), earlier)
        if found.refers_to or found.confidence != entry.confidence:
            _store(entry, found, places[found.refers_to - 1] if found.refers_to else None)


@transaction.atomic
def _store(entry: Entry, found: Reference, cited: int | None) -> None:
    """The library's confidence now says how sure it is of the work that is meant."""
    entries.set_prediction(entry, found, entry.model_name)
    row = Entry.objects.filter(pk=entry.pk, touched=False, refers_to=None)
    if row.update(refers_to=cited, confidence=entry.confidence, priority=entry.priority):
        recording.rebuild(Entry.objects.filter(pk=entry.pk))
        recording.pass_on(entry.place)


def _in_order(document_id: int, *columns: str) -> Iterator[Entry]:
    """With no cursor held between batches."""
    listed, place = order.listed(document_id), 0
    listed = listed.only("place", *columns) if columns else listed
    while some := list(listed.filter(place__gt=place)[: 10 * BATCH_SIZE]):
        yield from some
        place = some[-1].place
