from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Urgency
from annotation.features.works import grouping, matching, sources
from annotation.features.works.models import Catalogue


@job_kind("group_works", title=_("Group references by work"), urgency=Urgency.SLOW)
def group_works(attempt: JobAttempt, *, project_id: int) -> dict[str, int]:
    return grouping.group_project(attempt, project_id)


@job_kind("match_works", title=_("Match references to records"), urgency=Urgency.SLOW)
def match_works(attempt: JobAttempt, *, project_id: int) -> dict[str, int]:
    return matching.match_project(attempt, project_id)


@job_kind("import_works", title=_("Import a catalogue of works"))
def import_works(attempt: JobAttempt, *, catalogue_id: int) -> dict[str, int]:
    for catalogue in Catalogue.objects.filter(pk=catalogue_id, size=None, is_deleted=False):
        with catalogue.upload.open("rb") as stream:
            count = sources.import_records(attempt, catalogue, stream)
        catalogue.upload.delete(save=False)
        return {"records": count}
    return {}


@job_kind("delete_works", title=_("Delete a catalogue of works"), must_finish=True)
def delete_works(attempt: JobAttempt, *, catalogue_id: int) -> None:
    for catalogue in Catalogue.objects.filter(pk=catalogue_id, is_deleted=True):
        sources.delete_records(attempt, catalogue)
