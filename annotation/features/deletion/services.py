from django.db import transaction

from annotation.base import audit
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import cancel, enqueue
from annotation.core.documents.models import Document
from annotation.core.projects.access import Access
from annotation.core.projects.services import update_project
from annotation.features.deletion import tasks


@transaction.atomic
def delete_project(access: Access) -> None:
    """Hide the project now, and have a job remove all that it holds."""
    project = update_project(access.project, is_deleted=True)
    for job in Job.objects.filter(scope=project.scope, finished_at=None):
        cancel(job)
    enqueue(tasks.delete_project.bind(project_id=project.pk), user=access.user)


@transaction.atomic
def delete_document(access: Access, document: Document) -> Job:
    if job := document.job:
        # Once its file has been read, the import of several documents goes on for the others.
        others = job.documents.filter(is_deleted=False).exclude(pk=document.pk)
        if not (job.checkpoint and others.exists()):
            cancel(job)
    document.is_deleted = True
    audit.save(document, ["is_deleted"])
    call = tasks.delete_document.bind(document_id=document.pk)
    return enqueue(call, user=access.user, scope=access.project.scope)


@transaction.atomic
def delete_import(access: Access, document: Document) -> Job:
    """Delete this document and all that came from the same file."""
    if document.job is None:
        return delete_document(access, document)
    cancel(document.job)
    document.job.documents.exclude(pk=document.pk).update(is_deleted=True)
    audit.update(document, {"is_deleted": True})
    call = tasks.delete_import.bind(import_id=str(document.job_id))
    return enqueue(call, user=access.user, scope=access.project.scope)
