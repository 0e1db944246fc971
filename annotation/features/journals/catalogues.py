"""Keep catalogues: take files for them, and find journals in them."""

from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Length
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.files.services import stored
from annotation.base.jobs.attempts import storable
from annotation.base.jobs.services import cancel, enqueue
from annotation.core.projects.access import not_found
from annotation.features.journals import tasks
from annotation.features.journals.models import Catalogue, Journal, Link, Linking
from refmine.errors import RefmineError
from refmine.journals.names import tokens_of

_MOST_SEARCH_WORDS = 12


def get_catalogue(catalogue_id: int) -> Catalogue:
    if catalogue := Catalogue.objects.select_related("job").filter(pk=catalogue_id).first():
        return catalogue
    raise not_found()


def create(user: User, name: str, file: "File[Any]") -> Catalogue:
    # Stored before the transaction: a large file takes longer than others should wait for it.
    with stored(file, "catalogues") as upload, transaction.atomic():
        catalogue = Catalogue.objects.create(name=name)
        audit.record("created", catalogue)
        _start_import(catalogue, user, upload, file.name, "update")
    return catalogue


def take_file(catalogue: Catalogue, user: User, file: "File[Any]", use: str) -> None:
    """Keep the file and start the job that reads it. `use` is one of `importing.Use`."""
    with stored(file, "catalogues") as upload, transaction.atomic():
        _start_import(catalogue, user, upload, file.name, use)


def _start_import(
    catalogue: Catalogue, user: User, upload: str, file_name: str | None, use: str
) -> None:
    now = Catalogue.objects.select_for_update().filter(pk=catalogue.pk).first()
    if now is None or (now.job and now.job.is_active):
        raise RefmineError(_("Another file is still being read. Wait for it, or cancel it."))
    now.upload.delete(save=False)
    source = storable(file_name or "catalogue")[-200:]
    call = tasks.import_catalogue.bind(
        catalogue_id=catalogue.pk, upload=upload, source=source, use=str(use)
    )
    catalogue.upload.name, catalogue.job = upload, enqueue(call, user=user)
    catalogue.save(update_fields=["upload", "job"])


@transaction.atomic
def delete(catalogue: Catalogue) -> None:
    """With every project's links to it, and the decisions among them."""
    linkings = Linking.objects.filter(catalogue=catalogue).select_related("job")
    for job in filter(None, [catalogue.job, *(linking.job for linking in linkings)]):
        cancel(job)
    Link.objects.filter(catalogue=catalogue).delete()
    catalogue.journals.only("pk").delete()
    catalogue.upload.delete(save=False)
    audit.record("deleted", catalogue)
    catalogue.delete()


def search(catalogue: Catalogue, text: str) -> QuerySet[Journal]:
    """Those with a word or an ISSN that starts with each word of the text, shortest first."""
    found = catalogue.journals.filter(is_withdrawn=False)
    words = tokens_of(text[:400])[:_MOST_SEARCH_WORDS]
    for word in words:
        found = found.filter(words__contains=f" {word}")
    return found.order_by(Length("words"), "pk") if words else found.order_by("words", "pk")
