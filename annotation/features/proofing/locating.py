"""Read the source of a document that was imported without it, and find its entries there."""

from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.core.documents import parts
from annotation.core.documents.models import Document, Part
from annotation.core.references import order, sources
from annotation.core.references.models import Entry
from refmine.documents import ocr
from refmine.documents.lines import DocumentLines
from refmine.documents.locating import Locator
from refmine.documents.references import place_of
from refmine.errors import InputError
from refmine.reading.lines import read_lines

FILE_GONE = gettext_noop("The file is no longer stored.")


def locate(attempt: JobAttempt, document: Document) -> int:
    """It gives the number of entries that were found."""
    read, problem = None, ""
    try:
        with document.file.open("rb") as stream:
            read = read_lines(stream, document.name, lambda problem: None)
    except InputError as error:
        problem = error.problem.cause
    except FileNotFoundError:
        problem = FILE_GONE
    if read is None:
        with attempt.transaction():
            parts.set_layout(document, parts.Layout(problem=problem))
        return 0
    found = _locate_entries(attempt, document, read)
    parts.keep(attempt, document, read)
    return found


def read_page(attempt: JobAttempt, document: Document, number: int) -> None:
    """Store the lines of a scanned page that the import passed over, even if there are none."""
    with document.file.open("rb") as stream:
        lines = ocr.lines_of_page(stream.read(), document.name, number)
    blank = Part(document=document, number=number, lines=[], marks=[])
    part = next(parts.parts_of(document, parts.Layout("page"), lines), blank)
    with attempt.transaction():
        # Unless it has been given another file meanwhile.
        if Document.objects.filter(pk=document.pk, file=document.file).update(is_examined=False):
            Part.objects.bulk_create([part], ignore_conflicts=True)


def _locate_entries(attempt: JobAttempt, document: Document, read: DocumentLines) -> int:
    locator, place, found = Locator(read.lines), 0, 0
    listed = order.listed(document.pk).only("place", "text", "source", "touched")
    while some := list(listed.filter(place__gt=place)[:BATCH_SIZE]):
        located = {
            entry.pk: (entry.source or {}) | place_of(lines, read.unit)
            for entry in some
            if not sources.extent(entry.source)
            and (lines := locator.lines_of(locator.find(entry.text) or locator.find(_read(entry))))
        }
        with batch(attempt):
            for pk, source in located.items():
                Entry.objects.filter(pk=pk).update(source=source)
        place, found = some[-1].place, found + len(located)
        attempt.progress(found, document.size)
    return found


def _read(entry: Entry) -> str:
    """Its text before anyone changed it."""
    first = entry.revisions.order_by("pk").first() if entry.touched else None
    return first.text if first else ""
