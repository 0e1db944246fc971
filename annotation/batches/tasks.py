from django.utils.translation import gettext_lazy as _

from annotation.batches import parsing
from annotation.batches.models import Batch
from annotation.jobs.kinds import job_kind
from annotation.jobs.run import Run


@job_kind("parse-batch", title=_("Parse a file"), helper=parsing.help_to_parse)
def parse_batch(run: Run) -> dict[str, int]:
    batch = Batch.objects.get(job=run.job)
    if not run.checkpoint:
        parsing.Reading(run, batch).read()
    parsing.parse_chunks(run, batch)
    batch.file.delete(save=False)
    Batch.objects.filter(pk=batch.pk).update(file="")
    return {"references": run.checkpoint["read"]}
