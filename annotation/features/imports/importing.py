"""An import's second stage: segment and store each chunk that reading the file has left.

The file is read once, so a job that resumes under another model cannot cut it differently.
"""

from itertools import accumulate

from django.db.models import QuerySet

from annotation.base.jobs import sharing
from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.core.documents.models import Chunk, Document
from annotation.core.references import entries
from annotation.core.references.labelling import labelled_entries
from annotation.features.imports import chunks

#: An import this long may have made the table many times larger.
_OUTGROWN_AT = 10 * BATCH_SIZE


def is_read(attempt: JobAttempt) -> bool:
    return "read" in (attempt.checkpoint or {})


def documents_of(attempt: JobAttempt) -> QuerySet[Document]:
    return Document.objects.filter(job=attempt.job, is_deleted=False).order_by("pk")


def import_chunks(attempt: JobAttempt) -> int:
    """Import every chunk, and count the references. Idle workers may take some meanwhile."""
    sizes = dict(documents_of(attempt).values_list("pk", "size"))
    ends = list(accumulate((size or 0 for size in sizes.values()), initial=0))
    starts, done = dict(zip(sizes, ends, strict=False)), 0
    for chunk in sharing.chunks_to_do(attempt, _chunks(attempt)):
        before, done = done, max(done, starts[chunk.document_id] + chunk.first)
        attempt.progress(done, ends[-1])
        import_chunk(attempt, chunk.document, chunk)
        if before < _OUTGROWN_AT <= done:
            entries.replan_if_small()
    return ends[-1]


def import_a_chunk(attempt: JobAttempt) -> bool:
    if chunk := sharing.take_chunk(_chunks(attempt)) if is_read(attempt) else None:
        import_chunk(attempt, chunk.document, chunk)
    return chunk is not None


def import_chunk(attempt: JobAttempt, document: Document, chunk: Chunk) -> None:
    """Safe for any worker to call on any chunk, and to call twice."""
    references = [chunks.unpacked(each) for each in chunk.references]
    store = entries.storing(list(labelled_entries(document, chunk.first, references)))
    with batch(attempt):
        if sharing.is_first_to_finish(chunk):
            store()


def _chunks(attempt: JobAttempt) -> QuerySet[Chunk]:
    own = Chunk.objects.filter(document__job=attempt.job, document__is_deleted=False)
    return own.order_by("document_id", "first")
