"""Start the jobs that read a document's file again."""

from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.jobs.attempts import storable
from annotation.base.jobs.kinds import Call
from annotation.base.jobs.models import Job, Status
from annotation.base.jobs.services import enqueue
from annotation.core.documents.models import MAX_NAME_LENGTH, Document
from annotation.core.documents.services import forget_file, require_idle
from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from annotation.core.references import order
from annotation.core.references.examining import is_too_long
from annotation.features.proofing import tasks
from annotation.features.proofing.replacing import TOO_LONG
from refmine.errors import RefmineError
from refmine.reading import Choices

_FAILURE_STANDS = timedelta(minutes=1)


def locate(access: Access, document: Document) -> None:
    """Have the source read for its page, unless an import is about to do that."""
    if not (document.job and document.job.is_active):
        _start_once(access, document, tasks.locate_references.bind(document_id=document.pk))


def read_page(access: Access, document: Document, number: int) -> None:
    """Have a scanned page read, so that its lines can be marked."""
    _start_once(access, document, tasks.read_page.bind(document_id=document.pk, number=number))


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


@transaction.atomic
def _start_once(access: Access, document: Document, call: Call) -> None:
    """Clients ask until it is done, so they must learn of a failure and not start it again."""
    order.lock(document.pk)
    jobs = Job.objects.filter(kind=call.kind.name, scope=access.project.scope)
    last = jobs.filter(arguments=call.arguments).order_by("created_at").last()
    if last and last.finished_at and last.status != Status.SUCCEEDED:
        if timezone.now() - last.finished_at < _FAILURE_STANDS:
            raise RefmineError(last.cause or _("This part could not be shown."))
    elif last and last.is_active:
        return
    enqueue(call, user=access.user, scope=access.project.scope)
