"""Find what each `Ibid.` and `op. cit.` of a list points back to."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db import transaction

from annotation.base.jobs.batches import BATCH_SIZE
from annotation.core.references import entries, order, recording
from annotation.core.references.models import Entry
from refmine.records import Earlier, add_next_record, may_repeat_authors
from refmine.records.pointers import pointer_in
from refmine.reference import Reference


def resolve(document_id: int) -> None:
    """Once the whole list is stored, for workers import its chunks in any order.

    It may be run again: it leaves alone what has been resolved, and what people have touched.
    """
    earlier, places, follows_pointer = Earlier(), [], False
    for place, text, confidence, source, record in _in_order(document_id):
        places.append(place)
        source = (source or {}) | {"position": len(places)}
        stored = Reference(text, confidence=confidence, csl=record, source=source)
        follows_pointer = bool(pointer_in(stored)) or (follows_pointer and may_repeat_authors(text))
        if record and not follows_pointer:
            # Nothing that is found here changes its record, which is dear to build again.
            earlier.turn_to(stored)
            earlier.add(stored)
            continue
        for entry in Entry.objects.filter(place=place):
            whole = replace(entries.as_reference(entry), source=source)
            found = add_next_record(whole, earlier)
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


def _in_order(document_id: int) -> Iterator[tuple[Any, ...]]:
    """With no cursor held between batches."""
    listed, place = order.listed(document_id), 0
    rows = listed.values_list("place", "text", "confidence", "source", "record")
    while some := list(rows.filter(place__gt=place)[: 10 * BATCH_SIZE]):
        yield from some
        place = some[-1][0]
