"""Find a project's documents, with how many references each has."""

from typing import Any

from django.db.models import F, Func, OuterRef, QuerySet, Subquery

from annotation.core.documents.models import Document
from annotation.core.projects.access import not_found
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry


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
