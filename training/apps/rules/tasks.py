from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO, cast

from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.jobs.kinds import job_kind
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry, Status
from refmine.errors import RefmineError
from refmine.reading.flux_catalogues import read_catalogues
from refmine.reference import CslItem, Reference
from refmine.segmenters.flux import build_base
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset
from training.apps.datasets.services import snapshot_now
from training.apps.registry.loading import segmenter_of
from training.apps.registry.models import Kind, Version
from training.apps.registry.versions import add_file
from training.apps.rules import disagreements
from training.apps.rules.models import Upload
from training.corpus.splits import Split

GONE = gettext_noop("The project has been deleted.")
ALL_HELD_OUT = gettext_noop("Every approved reference is held out for testing. Approve some more.")


@job_kind("build_base_from_files", title=_("Build a base"))
def build_from_files(attempt: JobAttempt, *, project_id: int, source: str) -> dict[str, int]:
    if attempt.checkpoint is None:
        uploads = Upload.objects.filter(job=attempt.job).order_by("pk")
        records = read_catalogues(_opened(uploads), attempt.report)
        result = _add_base(attempt, _project(project_id), source, records)
        with attempt.transaction():
            attempt.save_checkpoint(result)
            uploads.delete()
    return dict(attempt.checkpoint)


@job_kind("build_base_from_approved", title=_("Build a base"))
def build_from_approved(attempt: JobAttempt, *, project_id: int, source: str) -> dict[str, int]:
    """From the training split alone, so that the base has not seen what it is scored on."""
    project = _project(project_id)
    dataset = snapshot_now(attempt, project)
    if not dataset.train_count:
        raise RefmineError(ALL_HELD_OUT)
    return _add_base(attempt, project, source, read_references(dataset, Split.TRAIN), [dataset])


@job_kind("find_disagreements", title=_("Find disagreements with the model"))
def find_disagreements(
    attempt: JobAttempt, *, project_id: int, document_id: int | None
) -> dict[str, int]:
    waiting = Entry.objects.filter(project=project_id, status=Status.PENDING).order_by("place")
    if document_id:
        waiting = waiting.filter(document=document_id)
    state = attempt.checkpoint or {"place": 0, "seen": 0, "raised": 0}
    attempt.progress(
        state["seen"], state["seen"] + waiting.filter(place__gt=state["place"]).count()
    )
    while found := list(waiting.filter(place__gt=state["place"])[:BATCH_SIZE]):
        # Asked each time, so that a job that outlives a change of helpers cannot undo the next.
        helpers = Version.objects.filter(helpers__project=project_id)
        counts = disagreements.dissent(found, [segmenter_of(each) for each in helpers])
        raised = state["raised"] + sum(map(bool, counts))
        state = {"place": found[-1].place, "seen": state["seen"] + len(found), "raised": raised}
        with batch(attempt):
            disagreements.reorder(found, counts)
            attempt.save_checkpoint(state)
        attempt.progress(state["seen"])
    return {"disagreements": state["raised"]}


def _project(project_id: int) -> Project:
    if project := Project.objects.filter(pk=project_id, is_deleted=False).first():
        return project
    raise RefmineError(GONE)


def _opened(uploads: Iterable[Upload]) -> Iterator[tuple[BinaryIO, str]]:
    for upload in uploads:
        with upload.file.open("rb") as stream:
            yield cast(BinaryIO, stream), upload.name


def _add_base(
    attempt: JobAttempt,
    project: Project,
    source: str,
    entries: Iterable[CslItem | Reference],
    datasets: Sequence[Dataset] = (),
) -> dict[str, int]:
    def counted() -> Iterator[CslItem | Reference]:
        for done, entry in enumerate(entries, 1):
            attempt.progress(done)
            yield entry

    base, user = build_base(counted()), attempt.job.created_by
    version = add_file(
        base.to_bytes(), source, Kind.FLUX, project=project, user=user, datasets=datasets
    )
    return {"version_id": version.pk, "records": base.records}
