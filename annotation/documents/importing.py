"""An import's two stages: read the file into chunks, then segment and store each chunk.

The file is read once, so a job that resumes under another model cannot cut it differently.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from django.utils.translation import gettext_noop

from annotation.documents import styles
from annotation.documents.models import Chunk, Document
from annotation.jobs import sharing
from annotation.jobs.batches import BATCH_SIZE, batch
from annotation.jobs.run import Run, storable
from annotation.references import entries, spans
from annotation.references.models import Entry
from annotation.references.places import MAX_DOCUMENT_SIZE
from annotation.segmenting import get_segmenter
from refmine.documents import Split, read_references
from refmine.errors import RefmineError
from refmine.records.language import detect_language
from refmine.reference import Label, Reference

TOO_MANY = gettext_noop("A document can hold four million references. Upload it in parts.")
GONE = gettext_noop("The document has been deleted.")
#: An import this long may have made the table many times larger.
_OUTGROWN_AT = 10 * BATCH_SIZE
_STRINGS = ("text", "language", "style", "work")


def read_into_chunks(run: Run, document: Document, split: Split, column: str) -> None:
    with run.transaction():
        document.chunks.all().delete()
    size, segmenter = 0, get_segmenter(document.project_id)
    unstyled: list[str] = []
    with document.file.open("rb") as stream:
        found = read_references(
            stream,
            document.name,
            split=split,
            report=run.report,
            column=column or None,
            segmenter=segmenter,
        )
        while some := [_packed(reference) for reference in islice(found, BATCH_SIZE)]:
            if size + len(some) > MAX_DOCUMENT_SIZE:
                raise RefmineError(TOO_MANY)
            with batch(run):
                document.chunks.create(first=size, references=some)
            size += len(some)
            unstyled += [each["text"] for each in some if not each["style"]]
            del unstyled[styles.SAMPLE_SIZE :]
            run.progress(size)
    styles.set_guess(document, unstyled)
    with run.transaction():
        document.size = size
        document.save(update_fields=["size", "style", "style_confidence"])
        run.save_checkpoint({"read": size})


def import_chunks(run: Run, document: Document) -> None:
    """With whatever help comes."""
    done = 0
    for chunk in sharing.chunks_to_do(run, document.chunks.order_by("first")):
        done = max(done, chunk.first)
        run.progress(done, document.size)
        import_chunk(run, document, chunk)


def help_to_import(run: Run) -> bool:
    document = Document.objects.filter(job=run.job, size__isnull=False, is_deleted=False).first()
    chunk = sharing.take_chunk(document.chunks.order_by("first")) if document else None
    if document and chunk:
        import_chunk(run, document, chunk)
    return chunk is not None


def import_chunk(run: Run, document: Document, chunk: Chunk) -> None:
    """Safe for any worker to call on any chunk, and to call twice."""
    references = [_unpacked(each) for each in chunk.references]
    store = entries.storing(list(labelled_entries(document, chunk.first, references)))
    with batch(run):
        if sharing.is_first_to_finish(chunk):
            store()
    if chunk.first == _OUTGROWN_AT:
        entries.replan_if_small()


def labelled_entries(
    document: Document, first: int, references: Sequence[Reference], model_name: str = ""
) -> Iterator[Entry]:
    """Unsaved entries. The project's model labels the references that have no labels."""
    bare = [reference.text for reference in references if not reference.spans]
    segmenter = get_segmenter(document.project_id) if bare else None
    readings = iter(segmenter.segment(bare) if segmenter else ())
    for index, reference in enumerate(references, first):
        source = model_name
        if segmenter and not reference.spans:
            reading, source = next(readings), segmenter.name
            reference = replace(
                reference, spans=reading.spans, confidence=reading.confidence, unknown=()
            )
        title = reference.value(Label.TITLE) or ""
        language = reference.language or document.language or detect_language(title, reference.text)
        yield entries.new_entry(document, index, replace(reference, language=language), source)


def _packed(reference: Reference) -> dict[str, Any]:
    return {
        **{name: storable(getattr(reference, name) or "") for name in _STRINGS},
        "spans": spans.stored(reference.spans),
        "confidence": reference.confidence,
        "unknown": reference.unknown,
        "columns": [[storable(str(cell)) for cell in pair] for pair in reference.columns.items()],
    }


def _unpacked(packed: dict[str, Any]) -> Reference:
    return Reference(
        **{name: packed[name] for name in (*_STRINGS, "confidence")},
        spans=spans.loaded(packed["spans"]),
        unknown=tuple((start, end) for start, end in packed["unknown"]),
        columns=dict(packed["columns"]),
    )
