from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Job
from annotation.core.documents.models import Document
from annotation.core.projects.models import Project
from annotation.features.deletion.removal import remove_document


@job_kind("delete_project", title=_("Delete a project"))
def delete_project(attempt: JobAttempt, *, project_id: int) -> None:
    for project in Project.objects.filter(pk=project_id, is_deleted=True):
        for document in project.documents.all():
            remove_document(attempt, document)
        with attempt.transaction():
            # Their reports quote the project's text.
            Job.objects.filter(scope=project.scope).delete()
            project.delete()


@job_kind("delete_document", title=_("Delete a document"))
def delete_document(attempt: JobAttempt, *, document_id: int) -> None:
    for document in Document.objects.filter(pk=document_id, is_deleted=True):
        remove_document(attempt, document)
