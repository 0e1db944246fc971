"""Changes to a document itself: which work it is, its checked mark, its warnings and its file."""

from collections.abc import Sequence
from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.jobs.attempts import storable
from annotation.core.documents.models import MAX_WARNINGS, Document
from annotation.core.documents.signals import document_checked
from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from refmine.doubts import Doubt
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


def stored_doubts(doubts: Sequence[Doubt]) -> list[dict[str, Any]]:
    """As a document's `warnings` keep them."""
    return [
        doubt.to_dict()
        | {"values": {name: storable(str(value)) for name, value in doubt.values.items()}}
        for doubt in doubts[:MAX_WARNINGS]
    ]


def forget_file(name: str | None) -> None:
    """Delete a stored file, unless a document still has it."""
    if name and not Document.objects.filter(file=name).exists():
        default_storage.delete(name)
