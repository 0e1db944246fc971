"""What people say of a document: which work it is, and that its list has been checked."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.documents.models import Document
from annotation.core.documents.signals import document_checked
from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from refmine.errors import RefmineError


@transaction.atomic
def describe(access: Access, document: Document, **fields: Any) -> None:
    """Set any of the citing document's own `title`, `authors`, `year` and `doi`."""
    access.require(Role.REVIEWER)
    audit.update(document, fields)


@transaction.atomic
def set_checked(access: Access, document: Document, is_checked: bool) -> None:
    """Say that the list has been compared with its source and is whole, or take that back."""
    access.require(Role.REVIEWER)
    stored = Document.objects.select_for_update(no_key=True).get(pk=document.pk)
    if stored.is_checked == is_checked:
        audit.record("changed", document)
        return
    if is_checked:
        require_idle(stored)
    when, who = (timezone.now(), access.user) if is_checked else (None, None)
    audit.update(document, {"checked_at": when, "checked_by": who})
    if is_checked:
        document_checked.send(Document, document=document, user=access.user)


def require_idle(document: Document) -> None:
    if document.job and document.job.is_active:
        raise RefmineError(_("Wait until the import has finished."))
