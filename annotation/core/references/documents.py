"""Find a project's documents, with how many references each has."""

from typing import Any

from django.db.models import F, Func, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from annotation.core.documents.models import Document
from annotation.core.projects.access import not_found
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from refmine.errors import RefmineError


def documents_of(project: Project) -> QuerySet[Any]:
    """Each with the number of `references` that it has now."""
    own = Entry.objects.filter(document=OuterRef("pk"))
    count = Subquery(own.annotate(count=Func(F("pk"), function="COUNT")).values("count"))
    documents = project.documents.filter(is_deleted=False).select_related("job", "created_by")
    return documents.annotate(references=count)


def get_document(project: Project, document_id: int) -> Document:
    if document := documents_of(project).filter(pk=document_id).first():
        return document
    raise not_found()


def alive_documents(project: Project, ids: set[int], being_read: set[int]) -> set[int]:
    """Those that are not deleted. Raises if the project is, or one that is half read."""
    documents = project.documents.filter(pk__in=ids | being_read, is_deleted=False)
    alive = set(documents.values_list("pk", flat=True))
    if being_read - alive or not Project.objects.filter(pk=project.pk, is_deleted=False).exists():
        raise RefmineError(
            _("The project or one of its documents was deleted meanwhile, so this is incomplete.")
        )
    return alive
