"""Find a project's documents, with how many references each has."""

from typing import Any

from django.db.models import (
    BooleanField,
    Exists,
    ExpressionWrapper,
    F,
    Func,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
)
from django.utils.translation import gettext as _

from annotation.core.documents.models import Document
from annotation.core.projects.access import not_found
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from annotation.core.references.models.entries import TO_ANNOTATE, TO_REVIEW
from refmine.errors import RefmineError


def documents_of(project: Project) -> QuerySet[Any]:
    """Each with its numbers of `references` and of `unfinished` ones, and whether it `is_ready`."""
    documents = _alive(project).select_related("job", "created_by")
    return documents.annotate(
        references=_count(Entry.objects.filter(document=OuterRef("pk"))),
        unfinished=_count(_unfinished()),
        is_ready=ExpressionWrapper(_is_ready(), BooleanField()),
    )


def narrowed(
    documents: QuerySet[Any], *, checked: bool | None = None, ready: bool | None = None
) -> QuerySet[Any]:
    """Of `documents_of`. None leaves a question open."""
    if checked is not None:
        documents = documents.filter(checked_at__isnull=not checked)
    return documents if ready is None else documents.filter(is_ready=ready)


def get_document(project: Project, document_id: int) -> Document:
    if document := documents_of(project).filter(pk=document_id).first():
        return document
    raise not_found()


def get_bare_document(project: Project, document_id: int) -> Document:
    """Without the counts, whose cost grows with its list."""
    if document := _alive(project).filter(pk=document_id).first():
        return document
    raise not_found()


def readiness(project: Project) -> tuple[int, int]:
    """How many documents are ready, and how many there are."""
    return _alive(project).filter(_is_ready()).count(), _alive(project).count()


def next_unchecked(project: Project, after: int = 0) -> int | None:
    """The id of another document to check: in the order of adding, and then from the start."""
    ids = _alive(project).filter(checked_at=None).order_by("pk").values_list("pk", flat=True)
    return ids.filter(pk__gt=after).first() or ids.filter(pk__lt=after).first()


def alive_documents(project: Project, ids: set[int], being_read: set[int]) -> set[int]:
    """Those that are not deleted. Raises if the project is, or one that is half read."""
    documents = project.documents.filter(pk__in=ids | being_read, is_deleted=False)
    alive = set(documents.values_list("pk", flat=True))
    if being_read - alive or not Project.objects.filter(pk=project.pk, is_deleted=False).exists():
        raise RefmineError(
            _("The project or one of its documents was deleted meanwhile, so this is incomplete.")
        )
    return alive


def _alive(project: Project) -> QuerySet[Document]:
    return project.documents.filter(is_deleted=False)


def _unfinished() -> QuerySet[Entry]:
    return Entry.objects.filter(document=OuterRef("pk"), status__in=(*TO_ANNOTATE, *TO_REVIEW))


def _is_ready() -> Q:
    return Q(checked_at__isnull=False) & ~Q(Exists(_unfinished()))


def _count(entries: QuerySet[Entry]) -> Subquery:
    return Subquery(entries.annotate(count=Func(F("pk"), function="COUNT")).values("count"))
