"""An import's two stages: read the file into chunks, then segment and store each chunk.

The file is read once, so a job that resumes under another model cannot cut it differently.
"""

from functools import partial
from itertools import islice
from typing import Any

from django.utils.translation import gettext_noop

from annotation.base.jobs import sharing
from annotation.base.jobs.attempts import JobAttempt, storable
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.segmenting import get_segmenter
from annotation.core.documents import parts
from annotation.core.documents.models import Chunk, Document
from annotation.core.documents.services import stored_doubts
from annotation.core.references import entries, spans
from annotation.core.references.labelling import labelled_entries
from annotation.core.references.places import MAX_DOCUMENT_SIZE
from annotation.features.imports import styles
from refmine.doubts import Doubt
from refmine.errors import RefmineError
from refmine.reading import Choices, read_references
from refmine.reference import Reference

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
            keep=partial(parts.keep, attempt, document),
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
        document.warnings = stored_doubts(doubts)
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
