from typing import Any

from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Urgency
from annotation.base.segmenting import consult_rule_segmenters
from annotation.core.documents.models import Document
from annotation.core.references import examining, pointing
from annotation.features.proofing import locating, replacing
from refmine.reading import Choices


@job_kind(
    "locate_references", title=_("Find the references in their source"), urgency=Urgency.QUICK
)
def locate_references(attempt: JobAttempt, *, document_id: int) -> dict[str, int]:
    found = 0
    for document in Document.objects.filter(pk=document_id, is_deleted=False, layout={}):
        found = locating.locate(attempt, document)
    return {"references": found}


@job_kind("read_page", title=_("Read a scanned page"), urgency=Urgency.QUICK)
def read_page(attempt: JobAttempt, *, document_id: int, number: int) -> None:
    for document in Document.objects.filter(pk=document_id, is_deleted=False):
        locating.read_page(attempt, document, number)


@job_kind("replace_document", title=_("Read a revised file"))
def replace_document(
    attempt: JobAttempt, *, document_id: int, name: str, **choices: Any
) -> dict[str, int]:
    own = Document.objects.filter(pk=document_id, is_deleted=False, job=attempt.job)
    counts = attempt.checkpoint or {}
    for document in own.exclude(revised_file=""):
        counts = replacing.replace(attempt, document, name, Choices.among(choices))
    for document in own.all():
        pointing.resolve(document.pk)
        examining.examine(document)
        consult_rule_segmenters(document.project_id, document.pk)
    return counts
