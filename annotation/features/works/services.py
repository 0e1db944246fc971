"""Start the jobs, keep catalogues, and record what people decide."""

from collections.abc import Collection
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.files.services import stored
from annotation.base.jobs.attempts import storable
from annotation.base.jobs.models import Job, Status
from annotation.base.jobs.services import cancel, enqueue
from annotation.core.projects.access import Access, not_found
from annotation.core.projects.job_access import project_id_of
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from annotation.features.works import matching, selectors, sources, tasks
from annotation.features.works.models import Catalogue, Match, Member, State, Study, Work
from refmine.errors import RefmineError


@transaction.atomic
def start_grouping(project: Project, user: User | None) -> Job:
    """A run that has not ended gives way to the new one."""
    study = _locked_study(project)
    if study.grouping and study.grouping.status == Status.QUEUED:
        audit.record("changed", study, "grouping")
        return study.grouping
    if study.grouping:
        cancel(study.grouping)
    call = tasks.group_works.bind(project_id=project.pk)
    study.grouping = enqueue(call, user=user, scope=project.scope)
    study.save()
    return study.grouping


@transaction.atomic
def start_matching(access: Access) -> Job:
    project = access.project
    if not sources.sources_for(project.pk):
        raise RefmineError(_("There is nothing to match against yet. Add a catalogue of works."))
    study = _locked_study(project)
    if study.matching:
        cancel(study.matching)
    call = tasks.match_works.bind(project_id=project.pk)
    study.matching = enqueue(call, user=access.user, scope=project.scope)
    study.save()
    return study.matching


def follow_job(job: Job, **_signal: Any) -> None:
    """Once a project has been grouped, new references and new DOIs are taken in as they come."""
    if job.kind in ("import_document", tasks.match_works.name) and job.status == Status.SUCCEEDED:
        for study in Study.objects.filter(project=project_id_of(job), project__is_deleted=False):
            start_grouping(study.project, job.created_by)


@transaction.atomic
def join(access: Access, work_id: int, other_id: int) -> None:
    """The other work's references go to this one."""
    study = _locked_study(access.project)
    for each in (work_id, other_id):
        selectors.members_of(access.project, each)
    Member.objects.filter(work__in=[work_id, other_id]).update(work=work_id, is_decided=True)
    audit.record("changed", study, "groups")


@transaction.atomic
def part(access: Access, work_id: int, ids: Collection[int]) -> int:
    """These references leave the work, together, for a new one. It gives that one's id."""
    study = _locked_study(access.project)
    members = set(selectors.members_of(access.project, work_id).values_list("pk", flat=True))
    if not ids or not set(ids) < members:
        raise RefmineError(_("Choose some of this work’s references, but not all."))
    work = Work.objects.create(project=access.project)
    Member.objects.filter(work=work_id).update(is_decided=True)
    Member.objects.filter(pk__in=ids).update(work=work)
    audit.record("changed", study, "groups")
    return work.pk


@transaction.atomic
def decide(access: Access, reference_id: int, choice: int | None, record_id: str = "") -> None:
    """Accept the candidate at this position or, with None, reject them all.

    `record_id` is that of the candidate that the person saw there.
    """
    entry, match = _locked_match(access, reference_id)
    if choice is not None:
        item = match.candidates[choice]["item"] if choice < len(match.candidates) else None
        if not item or record_id not in ("", item.get("id")):
            raise RefmineError(_("The candidates have changed meanwhile. Look at them again."))
    match.state, match.chosen = State.REJECTED if choice is None else State.ACCEPTED, choice or 0
    match.text, match.is_decided, match.decided_by = entry.text, True, access.user
    matching.settle(entry, match)


@transaction.atomic
def undo(access: Access, reference_id: int) -> None:
    """Go back to what the job found."""
    entry, match = _locked_match(access, reference_id)
    if match.is_decided:
        match.state, match.chosen = matching.found_state(match), 0
        match.is_decided, match.decided_by = False, None
        matching.settle(entry, match)


def add_catalogue(project: Project | None, user: User, file: "File[Any]") -> Catalogue:
    # Stored before the transaction: a large file takes longer than others should wait for it.
    with stored(file, "works") as upload, transaction.atomic():
        name = storable(file.name or "catalogue")[-200:]
        catalogue = Catalogue.objects.create(project=project, name=name, upload=upload)
        audit.record("created", catalogue)
        call = tasks.import_works.bind(catalogue_id=catalogue.pk)
        catalogue.job = enqueue(call, user=user, scope=project.scope if project else "")
        catalogue.save(update_fields=["job"])
    return catalogue


@transaction.atomic
def delete_catalogue(project: Project | None, user: User, catalogue_id: int) -> None:
    """The matches that it gave stay, since each keeps its own copy of the record."""
    catalogue = Catalogue.objects.filter(pk=catalogue_id, project=project, is_deleted=False).first()
    if catalogue is None:
        raise not_found()
    if catalogue.job:
        cancel(catalogue.job)
    audit.record("deleted", catalogue)
    Catalogue.objects.filter(pk=catalogue.pk).update(is_deleted=True)
    call = tasks.delete_works.bind(catalogue_id=catalogue.pk)
    enqueue(call, user=user, scope=project.scope if project else "")


def _locked_study(project: Project) -> Study:
    return Study.objects.select_for_update().get_or_create(project=project)[0]


def _locked_match(access: Access, reference_id: int) -> tuple[Entry, Match]:
    entry = access.project.entries.filter(pk=reference_id).select_for_update().first()
    match = selectors.get_match(access.project, reference_id)
    if entry is None:
        raise not_found()
    audit.record("changed", match, "decision")
    return entry, match
