from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.features.batches import parsing
from annotation.features.batches.models import Batch
from refmine.reading import Choices


@job_kind("parse-batch", title=_("Parse a file"), chunk_worker=parsing.parse_a_chunk)
def parse_batch(attempt: JobAttempt, **choices: str) -> dict[str, int]:
    batch = Batch.objects.get(job=attempt.job)
    if not attempt.checkpoint:
        chosen = Choices.among(choices | {"split": batch.split, "column": batch.column})
        parsing.ChunkReader(attempt, batch, chosen).read()
    parsing.parse_chunks(attempt, batch)
    batch.file.delete(save=False)
    Batch.objects.filter(pk=batch.pk).update(file="")
    return {"references": attempt.checkpoint["read"]}
