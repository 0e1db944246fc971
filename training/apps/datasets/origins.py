"""Where a dataset's references come from, each by the dataset's `recipe`."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import islice
from typing import BinaryIO, cast

from django.core.files.storage import default_storage

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.core.projects.models import Project
from annotation.core.references.entries import as_reference
from annotation.core.references.models import Entry, Status
from annotation.core.references.selectors import Filters
from annotation.core.references.streams import filtered_entries
from refmine.errors import Problem
from refmine.reading import read_references
from refmine.records import add_record
from refmine.records.work_keys import work_of
from refmine.reference import Reference
from training.apps.base.extra import require_extra
from training.apps.datasets.models import Dataset, Source
from training.corpus.splits import Split


def references_for(attempt: JobAttempt, dataset: Dataset) -> Iterator[Reference]:
    return _ORIGINS[dataset.source](attempt, dataset)


def approved(attempt: JobAttempt, project: Project) -> Iterator[Reference]:
    """What people approved, and nothing that the machine alone accepted."""
    entries = filtered_entries(project, Filters(status=Status.APPROVED))
    while some := list(islice(entries, BATCH_SIZE)):
        _fix_works(attempt, [entry for entry in some if not entry.work])
        yield from map(as_reference, some)


def _fix_works(attempt: JobAttempt, entries: list[Entry]) -> None:
    """A work is told by its title, so correcting that later would move it to another split."""
    if entries:
        for entry in entries:
            entry.work = work_of(as_reference(entry))
        with batch(attempt):
            Entry.objects.filter(work="").bulk_update(entries, ["work"])


def _from_projects(attempt: JobAttempt, dataset: Dataset) -> Iterator[Reference]:
    projects = Project.objects.filter(pk__in=dataset.recipe["projects"], is_deleted=False)
    for project in projects.order_by("pk"):
        yield from approved(attempt, project)


def _from_corpus(attempt: JobAttempt, dataset: Dataset) -> Iterator[Reference]:
    source = dataset.recipe["file"]
    sides = {f"{source}/{side}.jsonl" for side in Split}

    def report(problem: Problem) -> None:
        # A small dataset's own download may have nothing on a side.
        if not (problem.source in sides and problem.cause == "the file is empty"):
            attempt.report(problem)

    with _upload(dataset) as stream:
        for number, reference in enumerate(read_references(stream, source, report=report), 1):
            if not reference.spans:
                cause = "it has no labels"
            elif reference.confidence is not None:
                cause = "its labels carry a model's confidence, so they are not gold"
            else:
                yield _with_language(reference)
                continue
            attempt.report(Problem(source, f"reference {number}", cause, reference.text))


def _with_language(reference: Reference) -> Reference:
    """Few corpora state it, and a promotion is judged language by language."""
    return replace(reference, language=reference.language or add_record(reference).language)


def _from_records(attempt: JobAttempt, dataset: Dataset) -> Iterator[Reference]:
    require_extra(here=True)
    from training.corpus.noise import add_noise
    from training.corpus.records import read_records
    from training.corpus.synthesis import synthesise

    recipe = dataset.recipe
    with _upload(dataset) as stream:
        records = read_records([(stream, recipe["file"])], attempt.report)
    count = recipe["count"] or max(len(records), 1)
    attempt.progress(0, count)
    made = synthesise(
        records,
        count,
        styles=recipe["styles"] or None,
        languages=recipe["languages"],
        seed=recipe["seed"],
        report=attempt.report,
    )
    return add_noise(made, recipe["noise"], recipe["seed"])


def _upload(dataset: Dataset) -> AbstractContextManager[BinaryIO]:
    return cast(BinaryIO, default_storage.open(str(dataset.upload.name)))


_ORIGINS: dict[str, Callable[[JobAttempt, Dataset], Iterator[Reference]]] = {
    Source.PROJECTS: _from_projects,
    Source.CORPUS: _from_corpus,
    Source.SYNTHESIS: _from_records,
}
