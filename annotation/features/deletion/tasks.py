from uuid import UUID

from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Job
from annotation.core.documents.models import Document
from annotation.core.documents.services import forget_file
from annotation.core.projects.models import Project
from annotation.core.references import entries
from annotation.core.references.models import Entry


@job_kind("delete_project", title=_("Delete a project"), must_finish=True)
def delete_project(attempt: JobAttempt, *, project_id: int) -> None:
    for project in Project.objects.filter(pk=project_id, is_deleted=True):
        for document in project.documents.all():
            remove_document(attempt, document)
        with attempt.transaction():
            # Their reports quote the project's text.
            Job.objects.filter(scope=project.scope).delete()
            project.delete()


@job_kind("delete_document", title=_("Delete a document"), must_finish=True)
def delete_document(attempt: JobAttempt, *, document_id: int) -> None:
    for document in Document.objects.filter(pk=document_id, is_deleted=True):
        remove_document(attempt, document)


@job_kind("delete_import", title=_("Delete documents"), must_finish=True)
def delete_import(attempt: JobAttempt, *, import_id: str) -> None:
    for document in Document.objects.filter(job=UUID(import_id), is_deleted=True):
        remove_document(attempt, document)


def remove_document(attempt: JobAttempt, document: Document) -> None:
    """Delete a document's references a batch at a time, then its file and itself."""
    with attempt.transaction():
        # First, so that an import which is still running has nothing more to store.
        document.chunks.all().delete()
    total, done = document.entries.count(), 0
    while ids := list(document.entries.values_list("pk", flat=True)[:BATCH_SIZE]):
        with batch(attempt):
            done += entries.delete(Entry.objects.filter(pk__in=ids))
        attempt.progress(done, total)
    # The records of one export share its file, which goes with the last of them.
    others = Document.objects.filter(project=document.project_id).exclude(pk=document.pk)
    if not others.filter(file=document.file.name).exists():
        document.file.delete(save=False)
    document.revised_file.delete(save=False)
    with attempt.transaction():
        document.delete()
    # The last two may have been deleted at once.
    forget_file(document.file.name)
