from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from annotation.files.keeping import discard
from annotation.jobs.kinds import job_kind
from annotation.jobs.run import Run
from refmine.reference import Reference
from training.datasets.contents import Contents
from training.datasets.models import Dataset
from training.datasets.origins import references_for


@job_kind("build_dataset", title=_("Make a dataset"))
def build_dataset(run: Run, *, dataset_id: int) -> dict[str, int]:
    def counted(references: Iterator[Reference]) -> Iterator[Reference]:
        for done, reference in enumerate(references, 1):
            run.progress(done)
            yield reference

    waiting = Dataset.objects.filter(pk=dataset_id, digest="")
    if dataset := waiting.first():
        contents = Contents(counted(references_for(run, dataset)))
        with contents.saved() as fields, run.transaction():
            waiting.update(upload="", **fields)
        discard(dataset.upload.name)
    return {"dataset_id": dataset_id}
