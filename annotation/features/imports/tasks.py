from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import batch
from annotation.base.jobs.kinds import job_kind
from annotation.base.segmenting import consult_rule_segmenters
from annotation.core.references import pointing
from annotation.core.references.examining import examine
from annotation.features.imports import importing, reading, styles
from refmine.errors import RefmineError
from refmine.reading import Choices

GONE = gettext_noop("The document has been deleted.")


@job_kind("import_document", title=_("Import references"), chunk_worker=importing.import_a_chunk)
def import_document(attempt: JobAttempt, *, document_id: int, **choices: Any) -> dict[str, int]:
    documents = importing.documents_of(attempt)
    upload = documents.filter(pk=document_id).first()
    if not importing.is_read(attempt) and upload:
        reading.read_into_chunks(attempt, upload, Choices.among(choices))
    if not importing.is_read(attempt) or not (first := documents.first()):
        raise RefmineError(GONE)
    size, ids = importing.import_chunks(attempt), list(documents.values_list("pk", flat=True))
    for pk in ids:
        attempt.progress(size, size)
        for document in documents.filter(pk=pk):
            pointing.resolve(pk)
            examine(document)
    consult_rule_segmenters(first.project_id, first.pk if len(ids) == 1 else None)
    return {"references": size} | ({"documents": len(ids)} if len(ids) > 1 else {})


@job_kind("restyle_document", title=_("Change a list’s style"))
def restyle_document(attempt: JobAttempt, *, document_id: int, old: str) -> None:
    has_more = True
    while has_more:
        with batch(attempt):
            has_more = styles.restyle_some(document_id, old)
