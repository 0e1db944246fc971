"""An upload under a client's own id is imported once, however often it is sent."""

from typing import Any

from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.db import IntegrityError
from django.utils.translation import gettext as _

from annotation.base.files.services import checksum_of
from annotation.core.documents.models import Document
from annotation.core.projects.models import Project
from annotation.features.imports.services import import_file
from refmine.errors import RefmineError


class OtherContentError(RefmineError):
    """Keeping the first would drop this file in silence, and replacing it would lose work."""


def import_once(
    project: Project, user: User, *, external_id: str = "", **given: Any
) -> tuple[Document, bool]:
    """The document, and whether it is new. `given` is what `import_file` takes."""
    if not external_id:
        return import_file(project, user, **given), True
    checksum = checksum_of(given.get("file") or ContentFile(given.get("text", "").encode()))
    named = project.documents.filter(external_id=external_id, is_deleted=False)
    if not named.exists():
        try:
            given |= {"external_id": external_id, "checksum": checksum}
            return import_file(project, user, **given), True
        except IntegrityError:
            if not named.exists():
                raise
    document = named.get()
    if document.checksum != checksum:
        cause = _(
            "Document %(id)s has this external_id and other content. Replace its file or delete it."
        )
        raise OtherContentError(cause % {"id": document.pk})
    return document, False
