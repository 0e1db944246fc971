"""Which lines of a part belong to which entries."""

from collections.abc import Iterator, Sequence

from django.db.models import Q

from annotation.core.documents.models import Document
from annotation.core.documents.parts import Layout
from annotation.core.references import order, sources
from annotation.core.references.models import Entry
from refmine.documents.lines import Line
from refmine.documents.locating import Locator, Piece


def entries_in(document: Document, layout: Layout, first: int, last: int) -> list[Entry]:
    """The entries that are printed in the parts with these numbers, or between them."""
    start, end = layout.places_of(first)[0], layout.places_of(last)[1]
    unit, listed = layout.unit, order.listed(document.pk)
    reaches = Q(**{f"source__{unit}__gte": start}) | Q(**{f"source__last_{unit}__gte": start})
    found = listed.filter(reaches, **{f"source__{unit}__lte": end})
    return list(found.only("place", "text", "source", "status"))


def pieces_of(entry: Entry, lines: Sequence[Line]) -> list[Piece]:
    """What the entry covers of one part's lines."""
    if boxes := sources.boxes_of(entry.source):
        return [piece for box in boxes for piece in _under(box, lines)]
    _unit, first, last = sources.extent(entry.source) or ("", 0, 0)
    numbers = [number for number, line in enumerate(lines) if first <= line.place <= last]
    # A paragraph may hold several entries, or prose as well.
    found = Locator([lines[number] for number in numbers]).find(entry.text)
    if found or "note" in (entry.source or {}):
        return [piece._replace(line=numbers[piece.line]) for piece in found]
    return [Piece(number, 0, len(lines[number].text)) for number in numbers]


def _under(box: dict[str, float], lines: Sequence[Line]) -> Iterator[Piece]:
    middle = box["y"] + box["height"] / 2
    for number, line in enumerate(lines):
        if line.place == box["page"] and line.box and line.box.top <= middle <= line.box.bottom:
            left, right = max(line.box.left, box["x"]), min(line.box.right, box["x"] + box["width"])
            if right - left > 1:
                letters = len(line.text) / (line.box.right - line.box.left)
                start, end = (round((edge - line.box.left) * letters) for edge in (left, right))
                yield Piece(number, start, end)
