"""An import's two stages: read the file into chunks, then segment and store each chunk.

The file is read once, so a job that resumes under another model cannot cut it differently.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from django.utils.translation import gettext_noop

from annotation.base.jobs import sharing
from annotation.base.jobs.attempts import JobAttempt, storable
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.segmenting import get_segmenter
from annotation.core.documents.models import MAX_WARNINGS, Chunk, Document
from annotation.core.references import entries, spans
from annotation.core.references.models import Entry
from annotation.core.references.places import MAX_DOCUMENT_SIZE
from annotation.features.imports import styles
from refmine.doubts import Doubt
from refmine.errors import RefmineError
from refmine.reading import Choices, read_references
from refmine.records.language import detect_language
from refmine.reference import Label, Reference

TOO_MANY = gettext_noop("A document can hold four million references. Upload it in parts.")
GONE = gettext_noop("The document has been deleted.")
#: An import this long may have made the table many times larger.
_OUTGROWN_AT = 10 * BATCH_SIZE


def read_into_chunks(attempt: JobAttempt, document: Document, choices: Choices) -> None:
    with attempt.transaction():
        document.chunks.all().delete()
    size, segmenter = 0, get_segmenter(document.project_id)
    unstyled: list[str] = []
    doubts: list[Doubt] = []
    with document.file.open("rb") as stream:
        found = read_references(
            stream,
            document.name,
            choices=choices,
            progress=attempt.progress,
            report=attempt.report,
            segmenter=segmenter,
            warn=doubts.append,
        )
        while some := [_packed(reference) for reference in islice(found, BATCH_SIZE)]:
            if size + len(some) > MAX_DOCUMENT_SIZE:
                raise RefmineError(TOO_MANY)
            with batch(attempt):
                document.chunks.create(first=size, references=some)
            size += len(some)
            unstyled += [each["text"] for each in some if not each.get("style")]
            del unstyled[styles.SAMPLE_SIZE :]
            attempt.progress(size)
    styles.set_guess(document, unstyled)
    with attempt.transaction():
        document.size = size
        document.warnings = [_storable(doubt.to_dict()) for doubt in doubts[:MAX_WARNINGS]]
        document.save(update_fields=["size", "style", "style_confidence", "warnings"])
        attempt.save_checkpoint({"read": size})


def import_chunks(attempt: JobAttempt, document: Document) -> None:
    """Import every chunk. Idle workers may take some of them meanwhile."""
    done = 0
    for chunk in sharing.chunks_to_do(attempt, document.chunks.order_by("first")):
        done = max(done, chunk.first)
        attempt.progress(done, document.size)
        import_chunk(attempt, document, chunk)


def import_a_chunk(attempt: JobAttempt) -> bool:
    document = Document.objects.filter(
        job=attempt.job, size__isnull=False, is_deleted=False
    ).first()
    chunk = sharing.take_chunk(document.chunks.order_by("first")) if document else None
    if document and chunk:
        import_chunk(attempt, document, chunk)
    return chunk is not None


def import_chunk(attempt: JobAttempt, document: Document, chunk: Chunk) -> None:
    """Safe for any worker to call on any chunk, and to call twice."""
    references = [_unpacked(each) for each in chunk.references]
    store = entries.storing(list(labelled_entries(document, chunk.first, references)))
    with batch(attempt):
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
    packed = reference.to_dict() | {
        "spans": spans.stored(reference.spans),
        "csl": None,
        # As pairs, since PostgreSQL sorts an object's keys.
        "columns": [[name, str(cell)] for name, cell in reference.columns.items()],
    }
    return {name: _storable(value) for name, value in packed.items()}


def _storable(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _storable(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_storable(each) for each in value]
    return storable(value) if isinstance(value, str) else value


def _unpacked(packed: dict[str, Any]) -> Reference:
    loaded: dict[str, Any] = {
        "spans": spans.loaded(packed["spans"]),
        "unknown": tuple((start, end) for start, end in packed.get("unknown", ())),
        "columns": dict(packed["columns"]),
    }
    return Reference(**packed | loaded)
