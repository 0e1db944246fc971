from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Urgency
from annotation.features.journals import importing, linking
from annotation.features.journals.models import Catalogue
from refmine.errors import RefmineError

_GONE = gettext_noop("The catalogue has been deleted, or has been given a newer file.")


@job_kind("import_catalogue", title=_("Import a catalogue"))
def import_catalogue(
    attempt: JobAttempt, *, catalogue_id: int, upload: str, source: str, use: str
) -> dict[str, int]:
    catalogue = Catalogue.objects.filter(pk=catalogue_id, job=attempt.job, upload=upload).first()
    if catalogue is None:
        raise RefmineError(_GONE)
    with catalogue.upload.open("rb") as stream:
        counts = importing.import_file(attempt, catalogue, stream, source, importing.Use(use))
    catalogue.upload.delete(save=False)
    return counts


@job_kind("link_journals", title=_("Link journals"), urgency=Urgency.SLOW)
def link_journals(attempt: JobAttempt, *, project_id: int, catalogue_id: int) -> dict[str, int]:
    catalogue = Catalogue.objects.filter(pk=catalogue_id).first()
    if catalogue is None:
        raise RefmineError(_GONE)
    return linking.link_project(attempt, project_id, catalogue)


@job_kind("link_reference", title=_("Link a corrected reference"), urgency=Urgency.QUICK)
def link_reference(attempt: JobAttempt, *, entry_id: int, catalogue_id: int) -> None:
    for catalogue in Catalogue.objects.filter(pk=catalogue_id):
        linking.link_entry(attempt, entry_id, catalogue)
