"""Entries' positions in their lists. None is stored, so no change renumbers a long list."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from django.db.models import QuerySet

from annotation.core.documents.models import Document
from annotation.core.references import places
from annotation.core.references.corrections import REFERS_TO, Corrections
from annotation.core.references.models import Entry
from refmine.reference import Reference

#: The room left between new entries, so that the next one seldom moves any.
_SPACING = 32


def listed(document_id: int) -> QuerySet[Entry]:
    """A document's entries, in order."""
    return Entry.objects.filter(place__range=places.document_range(document_id)).order_by("place")


def positions(entries: Iterable[Entry]) -> dict[int, int]:
    """Each entry's position from 1, under its place."""
    return Numbering().positions(entry.place for entry in entries)


def cited_place(entry: Entry, corrections: Corrections | None) -> int | None:
    """Where it points back to, unless a person has said that it does not."""
    return None if REFERS_TO in (corrections or ()) else entry.refers_to


class Numbering:
    """Counts on from where it stopped, so that a list in order is counted once."""

    def __init__(self) -> None:
        self._documents: dict[int, tuple[str, bool]] = {}
        self._place = self._position = 0

    def positions(self, wanted: Iterable[int]) -> dict[int, int]:
        """The position of the entry at each of these places."""
        ordered = sorted(set(wanted))
        ids = {places.document_of(place) for place in ordered}
        if not ids <= self._documents.keys():
            rows = Document.objects.filter(pk__in=ids).values_list("pk", "name", "is_as_imported")
            self._documents = dict.fromkeys(ids, ("", True)) | {row[0]: row[1:] for row in rows}
        found: dict[int, int] = {}
        for document_id, group in groupby(ordered, places.document_of):
            if self._documents[document_id][1]:
                found |= {place: places.index_of(place) + 1 for place in group}
            else:
                found |= self._counted(document_id, list(group))
        return found

    def sourced(self, entries: Sequence[Entry], references: Iterable[Reference]) -> list[Reference]:
        """The entries' references, each with its `source` and `refers_to` as they stand now."""
        earlier = [entry.refers_to for entry in entries if entry.refers_to]
        found = self.positions([*earlier, *(entry.place for entry in entries)])
        return [
            replace(
                reference,
                source={
                    "name": self._documents[entry.document_id][0],
                    "position": found[entry.place],
                    **(entry.source or {}),
                },
                refers_to=found.get(cited_place(entry, entry.corrections) or 0),
            )
            for entry, reference in zip(entries, references, strict=True)
        ]

    def _counted(self, document_id: int, wanted: list[int]) -> dict[int, int]:
        first, last = wanted[0], wanted[-1]
        start = places.document_range(document_id)[0]
        if not start <= self._place < first:
            self._place, self._position = start - 1, 0
        self._position += Entry.objects.filter(place__gt=self._place, place__lt=first).count()
        between = Entry.objects.filter(place__range=(first, last)).order_by("place")
        # An entry that has just gone keeps the position that it had.
        every = sorted({*between.values_list("place", flat=True), *wanted})
        found = {place: number for number, place in enumerate(every, self._position + 1)}
        self._place, self._position = last, found[last]
        return {place: found[place] for place in wanted}


def room_after(document_id: int, place: int | None, count: int = 1) -> list[int]:
    """Free places straight after this one, or at the list's start. Call it in a transaction."""
    _rearranged(document_id)
    first, last = places.document_range(document_id)
    lower, upper = place or first - 1, last + 1
    crowded: list[int] = []
    while following := _next_place(crowded[-1] if crowded else lower, last):
        if following - lower > count + len(crowded):
            upper = following
            break
        crowded.append(following)
    needed = count + len(crowded)
    step = min(_SPACING, (upper - lower) // (needed + 1))
    free = [lower + step * number for number in range(1, needed + 1)]
    # From the last, so that no two have the same place on the way.
    for old, new in reversed(list(zip(crowded, free[count:], strict=True))):
        relocate(old, new)
    return free[:count]


def relocate(old: int, new: int) -> None:
    """Give an entry a free place. Those that refer to it still do."""
    Entry.objects.filter(place=old).update(place=new)
    Entry.objects.filter(refers_to=old).update(refers_to=new)


def vacated(document_id: int, gone: Collection[int], heir: int | None = None) -> None:
    """Note that the entries at these places are gone. Those that referred to them get `heir`."""
    _rearranged(document_id)
    Entry.objects.filter(refers_to__in=gone).exclude(place=heir or 0).update(refers_to=heir)


def _next_place(after: int, last: int) -> int | None:
    following = Entry.objects.filter(place__range=(after + 1, last)).order_by("place")
    return following.values_list("place", flat=True).first()


def lock(document_id: int) -> None:
    """So that a list is rearranged by one person at a time. Call it in a transaction."""
    list(Document.objects.filter(pk=document_id).select_for_update(no_key=True).values("pk"))


def _rearranged(document_id: int) -> None:
    """It is no longer the list that was checked. This too locks the document's row."""
    Document.objects.filter(pk=document_id).update(
        is_as_imported=False, is_examined=False, checked_at=None, checked_by=None
    )
