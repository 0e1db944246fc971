"""Get references into a project, and documents out of it."""

from collections.abc import Iterable
from dataclasses import asdict
from itertools import islice
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.core.files.base import ContentFile
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.jobs.batches import BATCH_SIZE
from annotation.base.jobs.models import Job
from annotation.base.jobs.models import Status as JobStatus
from annotation.base.jobs.services import enqueue, retry
from annotation.base.jobs.turns import urgency_of_file
from annotation.base.segmenting import consult_rule_segmenters
from annotation.core.documents.models import Document
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project
from annotation.core.references import entries
from annotation.core.references.labelling import labelled_entries
from annotation.core.references.models import Status
from annotation.features.imports import styles, tasks
from annotation.features.imports.reading import fitted
from refmine.errors import RefmineError
from refmine.reading import Choices
from refmine.reference import Reference


def import_file(
    project: Project,
    user: User | None,
    *,
    file: "File[Any] | None" = None,
    text: str = "",
    name: str = "",
    **fields: Any,
) -> Document:
    """Keep a file or a pasted text, and start the job that imports its references.

    `fields` are the document's own, and the `Choices` for reading it.
    """
    if (file is None) == (not text.strip()):
        raise RefmineError(_("Choose a file or paste some references, but not both."))
    choices = asdict(Choices.among(fields))
    fields = {key: value for key, value in fields.items() if key not in choices}
    name = name or (file and file.name) or _("Pasted text")
    document = Document(project=project, created_by=user, name=fitted(name), **fields)
    content = ContentFile(text.encode()) if file is None else file
    urgency = urgency_of_file(content.size)
    # Before the transaction: a large file takes longer than others should wait for the database.
    document.file.save("upload", content, save=False)
    try:
        with transaction.atomic():
            audit.save(document)
            call = tasks.import_document.bind(document_id=document.pk, **choices)
            document.job = enqueue(call, user=user, scope=project.scope, urgency=urgency)
            document.save(update_fields=["job"])
    except IntegrityError:  # The same external id arrived twice at once.
        document.file.delete(save=False)
        raise
    return document


def add_references(
    project: Project,
    references: Iterable[Reference],
    *,
    name: str,
    user: User | None = None,
    model_name: str = "",
    for_review: bool = False,
) -> Document:
    """Add references as a new document, here and now rather than in a job.

    `model_name` says which model made their spans, if one did. With `for_review` they go
    straight to the reviewers' queue.
    """
    document = project.documents.create(name=fitted(name), created_by=user)
    references, size = iter(references), 0
    while some := list(islice(references, BATCH_SIZE)):
        made = list(labelled_entries(document, size, some, model_name))
        for entry in made if for_review else ():
            entry.status = Status.ANNOTATED
        entries.storing(made)()
        size += len(made)
    document.size = size
    document.save(update_fields=["size"])
    consult_rule_segmenters(project.pk, document.pk)
    return document


@transaction.atomic
def set_style(access: Access, document: Document, style: str) -> None:
    """For the list and its references, but for those that were given another one by one.

    A job finishes a long list.
    """
    stored = Document.objects.select_for_update(no_key=True).get(pk=document.pk)
    if stored.job and stored.job.is_active:
        raise RefmineError(_("Wait until the import has finished."))
    document.style, document.style_confidence = style, None
    audit.save(document, ["style", "style_confidence"])
    if styles.restyle_some(document.pk, stored.style):
        call = tasks.restyle_document.bind(document_id=document.pk, old=stored.style)
        enqueue(call, user=access.user, scope=access.project.scope)


@transaction.atomic
def choose_column(document: Document, column: str) -> None:
    """Run an import that could not tell its table's column again, with this one."""
    waiting = Job.objects.filter(pk__in=[document.job_id], status=JobStatus.FAILED)
    job = waiting.select_for_update().first()
    if job is None or "columns" not in (job.checkpoint or {}):
        raise RefmineError(_("This import is not waiting for a column."))
    waiting.update(
        arguments=job.arguments | {"column": column}, checkpoint=None, checkpoint_problem_count=0
    )
    retry(job)
