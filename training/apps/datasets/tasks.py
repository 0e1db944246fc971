from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from annotation.base.files.services import discard
from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from refmine.reference import Reference
from training.apps.datasets.contents import Contents
from training.apps.datasets.models import GUESSED_STYLES, Dataset, Source
from training.apps.datasets.origins import references_for


@job_kind("build_dataset", title=_("Make a dataset"))
def build_dataset(attempt: JobAttempt, *, dataset_id: int) -> dict[str, int]:
    def counted(references: Iterator[Reference]) -> Iterator[Reference]:
        for done, reference in enumerate(references, 1):
            attempt.progress(done)
            yield reference

    waiting = Dataset.objects.filter(pk=dataset_id, digest="")
    if dataset := waiting.first():
        contents = Contents(counted(references_for(attempt, dataset)))
        if dataset.source == Source.CORPUS and contents.guess_styles():
            dataset.recipe[GUESSED_STYLES] = True
        with contents.saved() as fields, attempt.transaction():
            waiting.update(upload="", recipe=dataset.recipe, **fields)
        discard(dataset.upload.name)
    return {"dataset_id": dataset_id}
