"""A document's source as it is kept for its page: in parts, so that each is read alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import groupby
from typing import Any, BinaryIO

from django.db.models.fields.files import FieldFile

from annotation.base.files.storage import open_in_place
from annotation.base.jobs.attempts import JobAttempt, storable
from annotation.base.jobs.batches import batch
from annotation.core.documents.models import Document, Part
from refmine.checks import Mark, find_marks
from refmine.documents import facsimile
from refmine.documents.lines import Box, DocumentLines, Line

PARAGRAPHS_A_PART = 50
_STORED_AT_ONCE = 50
_LEAST_READ = 0.6


@dataclass(frozen=True)
class Layout:
    #: `page`, `paragraph` or `line`. None for a file that is not running text, such as a table.
    unit: str | None = None
    parts: int = 0
    #: Runs of pages of one size, each as its length, width and height.
    sizes: list[list[float]] = field(default_factory=list)
    #: Why the file could not be read.
    problem: str = ""

    @property
    def places_a_part(self) -> int:
        return 1 if self.unit == "page" else PARAGRAPHS_A_PART

    def part_of(self, place: int) -> int:
        return (place - 1) // self.places_a_part + 1

    def places_of(self, number: int) -> tuple[int, int]:
        """The first and last page, paragraph or line of a part."""
        return (number - 1) * self.places_a_part + 1, number * self.places_a_part


def layout_of(document: Document) -> Layout | None:
    """None until the file has been read for its page."""
    return Layout(**document.layout) if document.layout or not document.file else None


def opened(file: FieldFile) -> BinaryIO:
    return open_in_place(file.storage, str(file.name))


def prepared(document: Document, file: FieldFile, read: DocumentLines) -> tuple[Layout, list[Part]]:
    """The layout and the unsaved parts of a file that has been read."""
    layout = Layout(read.unit)
    if read.unit == "page":
        with opened(file) as stream:
            sizes = facsimile.page_sizes(stream, document.name)
        rounded = ((round(width, 1), round(height, 1)) for width, height in sizes)
        layout = Layout(
            "page", len(sizes), [[len([*run]), *size] for size, run in groupby(rounded)]
        )
    elif read.lines:
        layout = Layout(read.unit, layout.part_of(max(line.place for line in read.lines)))
    return layout, list(parts_of(document, layout, read.lines))


def parts_of(document: Document, layout: Layout, lines: Sequence[Line]) -> Iterator[Part]:
    packed: dict[int, list[Any]] = defaultdict(list)
    marks: dict[int, list[Any]] = defaultdict(list)
    for line in lines:
        packed[layout.part_of(line.place)].append(_packed(line))
    for mark in find_marks(lines, layout.unit or ""):
        values = [storable(value) if isinstance(value, str) else value for value in mark]
        marks[layout.part_of(mark.place)].append(values)
    for number, own in packed.items():
        yield Part(document=document, number=number, lines=own, marks=marks[number])


def keep(attempt: JobAttempt, document: Document, read: DocumentLines) -> None:
    """Store the lines of a document's file, in a job."""
    layout, parts = prepared(document, document.file, read)
    with attempt.transaction():
        document.parts.all().delete()
    for start in range(0, len(parts), _STORED_AT_ONCE):
        with batch(attempt):
            Part.objects.bulk_create(parts[start : start + _STORED_AT_ONCE])
    with attempt.transaction():
        set_layout(document, layout)


def set_layout(document: Document, layout: Layout) -> None:
    document.layout, document.is_examined = asdict(layout), False
    document.save(update_fields=["layout", "is_examined"])


def lines_in(document: Document, first: int, last: int) -> dict[int, list[Line]]:
    """The lines of the parts with these numbers and those between, in order."""
    rows = document.parts.filter(number__range=(first, last)).order_by("number")
    return {
        number: [_unpacked(each) for each in lines]
        for number, lines in rows.values_list("number", "lines")
    }


def marks_of(document: Document) -> list[Mark]:
    """Nothing for a scan that was mostly left unread: nearly every entry would seem uncited."""
    rows = list(document.parts.order_by("number").values_list("marks", flat=True))
    layout = Layout(**document.layout)
    if layout.unit == "page" and len(rows) < _LEAST_READ * layout.parts:
        return []
    return [Mark(*values) for marks in rows for values in marks]


def _packed(line: Line) -> list[Any]:
    """What is needed to show it, and to cut a stretch into entries."""
    measures = (line.left, line.right, line.drop, line.size)
    return [
        storable(line.text),
        line.place,
        *(None if measure is None else round(measure, 2) for measure in measures),
        int(line.is_bold),
        int(line.is_heading),
        line.column,
        line.box and [round(edge, 1) for edge in line.box],
        storable(line.note),
    ]


def _unpacked(packed: list[Any]) -> Line:
    text, place, left, right, drop, size, is_bold, is_heading, column, box, note = packed
    flags = bool(is_bold), bool(is_heading)
    return Line(text, place, left, right, drop, size, *flags, column, box and Box(*box), note=note)
