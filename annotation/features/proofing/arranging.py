"""Add the references that the finder missed, and move those that are out of place."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.documents import parts
from annotation.core.documents.models import Document
from annotation.core.documents.services import require_idle
from annotation.core.projects.access import Access, not_found
from annotation.core.references import (
    examining,
    order,
    pointing,
    recording,
    records,
    sources,
    totals,
)
from annotation.core.references.changes import revision_of
from annotation.core.references.labelling import labelled_entries
from annotation.core.references.models import Action, Entry, Revision
from annotation.features.proofing import coverage
from refmine.documents import lines as printed
from refmine.documents.lines import Line
from refmine.documents.lists import cut_into_entries
from refmine.documents.lists.joining import Joiner
from refmine.documents.locating import Locator
from refmine.documents.references import place_of
from refmine.errors import RefmineError
from refmine.reference import MAX_REFERENCE_LENGTH, Reference

MAX_MARKED_PARTS = 30
MAX_ADDED = 1_000
#: A line of which less than this is left over belongs to the entries that have the rest.
_LEFT_OVER = 0.2


class LineAddress(NamedTuple):
    part: int
    #: Counted from 0 within the part.
    line: int


class _Run(NamedTuple):
    """New references, and the id of the entry that they follow."""

    after: int | None
    references: list[Reference]


def add_typed(
    access: Access, document: Document, text: str, after: int | None, *, cut: bool, save_id: str
) -> list[Entry]:
    """Add after the entry with this id or, with None, first."""
    typed = [printed.typed_line(raw, 1, 0.0) for raw in text.splitlines() if raw.strip()]
    texts = [each.text for each in _cut(typed, typed, cut=cut)]
    previous = _listed_entry(document, after) if after else None
    references = list(_located(document, previous, texts))
    return _add(access, document, [_Run(after, references)], save_id)


def add_marked(
    access: Access, document: Document, ends: Sequence[LineAddress], *, cut: bool, save_id: str
) -> list[Entry]:
    """Add the lines between two, in their place. Those that are in the list already stay out."""
    if landed := _landed(access, document, save_id):
        return landed
    layout, (first, last) = parts.layout_of(document), sorted(ends)
    if not layout or not layout.unit or last.part > layout.parts:
        raise RefmineError(_("The document has no such lines."))
    if last.part - first.part >= MAX_MARKED_PARTS:
        raise RefmineError(_("That is too much to add at once. Mark a shorter stretch."))
    stretch = _Stretch(document, layout, first, last)
    runs = [
        _Run(after, [_marked(each, layout.unit) for each in _cut(lines, stretch.lines, cut=cut)])
        for after, lines in stretch.free_runs()
    ]
    if not runs:
        raise RefmineError(_("There is nothing in those lines that the list does not have."))
    return _add(access, document, runs, save_id)


@transaction.atomic
def move(document: Document, reference_id: int, after: int | None) -> None:
    """Put an entry after the one with this id or, with None, first."""
    require_idle(document)
    order.lock(document.pk)
    entry = _listed_entry(document, reference_id)
    audit.record("changed", document, "order")
    if after == entry.pk:
        return
    [place] = order.room_after(document.pk, _listed_entry(document, after).place if after else None)
    old = _listed_entry(document, reference_id).place
    order.relocate(old, place)
    recording.rebuild(Entry.objects.filter(place=place))
    recording.pass_on(old)
    recording.pass_on(place)


class _Stretch:
    """The marked lines, and the entries among and before them."""

    def __init__(
        self, document: Document, layout: parts.Layout, first: LineAddress, last: LineAddress
    ) -> None:
        self._range = first, last
        self._lines = parts.lines_in(document, first.part, last.part)
        self.lines = [line for lines in self._lines.values() for line in lines]
        self._used: Counter[LineAddress] = Counter()
        self._owners: dict[LineAddress, int] = {}
        for entry in coverage.entries_in(document, layout, first.part, last.part):
            for number, lines in self._lines.items():
                for line, start, end in coverage.pieces_of(entry, lines):
                    self._used[LineAddress(number, line)] += end - start
                    self._owners[LineAddress(number, line)] = entry.pk
        start = layout.places_of(first.part)[0]
        earlier = order.listed(document.pk).filter(**{f"source__{layout.unit}__lt": start})
        self._before = earlier.values_list("pk", flat=True).last()

    def free_runs(self) -> Iterator[tuple[int | None, list[Line]]]:
        for after, run in groupby(self._free(), lambda each: each[0]):
            yield after, [line for _after, line in run]

    def _free(self) -> Iterator[tuple[int | None, Line]]:
        after = self._before
        for part, lines in self._lines.items():
            for number, line in enumerate(lines):
                address = LineAddress(part, number)
                after = self._owners.get(address, after)
                is_free = self._used[address] < len(line.text) * _LEFT_OVER
                if is_free and self._range[0] <= address <= self._range[1]:
                    yield after, line


def _cut(lines: Sequence[Line], document: Sequence[Line], *, cut: bool) -> list[printed.Entry]:
    if not lines:
        raise RefmineError(_("Type the reference."))
    if cut:
        return cut_into_entries(lines, document)
    return [printed.Entry(Joiner(document).join(lines), lines)]


def _marked(entry: printed.Entry, unit: str) -> Reference:
    return Reference(entry.text, source=place_of(entry.lines, unit))


def _located(document: Document, previous: Entry | None, texts: list[str]) -> Iterator[Reference]:
    """A typed reference gets its place in the source, if it is printed near its neighbour."""
    layout = parts.layout_of(document) or parts.Layout()
    neighbour = previous or order.listed(document.pk).first()
    covered = sources.extent(neighbour.source) if neighbour and layout.unit else None
    number = layout.part_of(covered[2]) if covered else 0
    nearby = parts.lines_in(document, number - 1, number + 1) if covered else {}
    locator = Locator([line for lines in nearby.values() for line in lines])
    for text in texts:
        lines = locator.lines_of(locator.find(text, exactly=True))
        yield Reference(text, source=place_of(lines, layout.unit or "") if lines else None)


def _add(access: Access, document: Document, runs: list[_Run], save_id: str) -> list[Entry]:
    require_idle(document)
    given = [reference for run in runs for reference in run.references]
    if len(given) > MAX_ADDED:
        raise RefmineError(_("That is too much to add at once. Mark a shorter stretch."))
    if any(len(reference.text) > MAX_REFERENCE_LENGTH for reference in given):
        raise RefmineError(_("That is too long for one reference. Have it cut into several."))
    labelled = iter(list(labelled_entries(document, 0, given)))
    added: list[Entry] = []
    with transaction.atomic():
        order.lock(document.pk)
        audit.record("changed", document, "references")
        if landed := _landed(access, document, save_id):
            return landed
        for after, references in runs:
            previous = _listed_entry(document, after).place if after else None
            free = order.room_after(document.pk, previous, len(references))
            for place in free:
                added.append(_stored(access, next(labelled), place, save_id))
            recording.pass_on(free[0], free[-1])
        # An `Ibid.` is resolved only while nobody has touched it.
        if not examining.is_too_long(document):
            pointing.resolve(document.pk)
        stored = Entry.objects.filter(pk__in=[entry.pk for entry in added])
        stored.update(touched=True)
        totals.move(document.project_id, after=[entry.status for entry in added])
    return list(stored.order_by("place"))


def _stored(access: Access, entry: Entry, place: int, save_id: str) -> Entry:
    entry.place = place
    records.set_record(entry)
    entry.save()
    revision_of(entry, Action.ADD, user=access.user, save_id=save_id).save()
    return entry


def _landed(access: Access, document: Document, save_id: str) -> list[Entry]:
    """What this very request added, if it has been sent before."""
    own = Revision.objects.filter(user=access.user, action=Action.ADD, save_id=save_id)
    return list(order.listed(document.pk).filter(revisions__in=own)) if save_id else []


def _listed_entry(document: Document, pk: int) -> Entry:
    if entry := Entry.objects.filter(pk=pk, document=document).first():
        return entry
    raise not_found()
