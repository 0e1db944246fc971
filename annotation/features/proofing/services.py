"""Start the jobs that read a document's file again."""

from dataclasses import asdict
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.jobs.attempts import storable
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import enqueue
from annotation.core.documents.models import MAX_NAME_LENGTH, Document
from annotation.core.documents.parts import layout_of
from annotation.core.documents.services import forget_file, require_idle
from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from annotation.core.references.examining import is_too_long
from annotation.features.proofing import tasks
from annotation.features.proofing.replacing import TOO_LONG
from refmine.errors import RefmineError
from refmine.reading import Choices


@transaction.atomic
def locate(access: Access, document: Document) -> None:
    """Have the source read for its page, unless that has been done or is under way."""
    stored = Document.objects.select_for_update(no_key=True).get(pk=document.pk)
    call = tasks.locate_references.bind(document_id=document.pk)
    jobs = Job.objects.filter(kind=call.kind.name, scope=access.project.scope, finished_at=None)
    is_busy = (stored.job and stored.job.is_active) or jobs.filter(arguments=call.arguments)
    if layout_of(stored) is None and not is_busy:
        enqueue(call, user=access.user, scope=access.project.scope)


def replace_file(access: Access, document: Document, file: "File[Any]") -> Job:
    """The file is read as the first one was. Until that succeeds, nothing else changes."""
    access.require(Role.MANAGER)
    require_idle(document)
    if is_too_long(document):
        raise RefmineError(_(TOO_LONG))
    abandoned, name = document.revised_file.name, storable(str(file.name))[-MAX_NAME_LENGTH:]
    choices = asdict(Choices.among(document.job.arguments if document.job else {}))
    document.revised_file.save("upload", file, save=False)
    with transaction.atomic():
        call = tasks.replace_document.bind(document_id=document.pk, name=name, **choices)
        document.job = enqueue(call, user=access.user, scope=access.project.scope)
        audit.save(document, ["revised_file", "job"])
    forget_file(abandoned)
    return document.job
