from typing import Any

from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import batch
from annotation.base.jobs.kinds import job_kind
from annotation.base.segmenting import consult_rule_segmenters
from annotation.core.documents.models import Document
from annotation.core.references.examining import examine
from annotation.features.imports import importing, styles
from refmine.errors import RefmineError
from refmine.reading import Choices


@job_kind("import_document", title=_("Import references"), chunk_worker=importing.import_a_chunk)
def import_document(
    attempt: JobAttempt, *, document_id: int, **choices: Any
) -> dict[str, int | None]:
    document = Document.objects.filter(pk=document_id, is_deleted=False).first()
    if document is None:
        raise RefmineError(importing.GONE)
    if document.size is None:
        importing.read_into_chunks(attempt, document, Choices.among(choices))
    importing.import_chunks(attempt, document)
    examine(document)
    consult_rule_segmenters(document.project_id, document.pk)
    attempt.progress(document.size or 0, document.size)
    return {"references": document.size}


@job_kind("restyle_document", title=_("Change a list’s style"))
def restyle_document(attempt: JobAttempt, *, document_id: int, old: str) -> None:
    has_more = True
    while has_more:
        with batch(attempt):
            has_more = styles.restyle_some(document_id, old)
