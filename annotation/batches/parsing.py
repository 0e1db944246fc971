"""A batch's two stages: read the file into chunks, then parse them on any free workers."""

from dataclasses import replace

from django.db.models import F, QuerySet

from annotation.batches import parts
from annotation.batches.models import Batch, Chunk, Part
from annotation.jobs import batches, sharing
from annotation.jobs.run import Run, storable
from annotation.segmenting import get_segmenter
from refmine.documents import Split, read_references
from refmine.errors import Problem
from refmine.parsing import BATCH_SIZE, Stretch, parse_stretch, stretches
from refmine.reference import MAX_REFERENCE_LENGTH


class Reading:
    """One that was interrupted starts again, since another model might cut the file otherwise."""

    def __init__(self, run: Run, batch: Batch) -> None:
        self._run, self._batch = run, batch
        self._problems: list[Problem] = []

    def read(self) -> None:
        run, batch = self._run, self._batch
        with run.transaction():
            batch.parts.only("pk").delete()
        count, columns = 0, dict[str, None]()
        with batch.file.open("rb") as stream:
            found = read_references(
                stream,
                batch.name,
                split=Split(batch.split),
                report=self._report,
                column=batch.column or None,
                segmenter=get_segmenter(),
            )
            for stretch in stretches(found, BATCH_SIZE):
                self._store(stretch)
                count += len(stretch.references) - stretch.lead_in
                columns |= {name: None for each in stretch.references for name in each.columns}
        self._store(None)
        batch.columns = list(dict.fromkeys(map(storable, columns)))
        with run.transaction():
            batch.save(update_fields=["columns"])
            run.save_checkpoint({"read": count})

    def _report(self, problem: Problem) -> None:
        # Site admins see every job, so the entry's text is kept with the batch alone.
        self._run.report(replace(problem, text=""))
        self._problems.append(replace(problem, text=problem.text[: 2 * MAX_REFERENCE_LENGTH]))
        if len(self._problems) == BATCH_SIZE:
            self._store(None)

    def _store(self, stretch: Stretch | None) -> None:
        part = parts.new_part(self._batch, self._problems)
        chunk = parts.new_chunk(part, stretch) if stretch else None
        with batches.batch(self._run):
            part.save()
            if chunk:
                chunk.save(force_insert=True)
        self._problems.clear()


def parse_chunks(run: Run, batch: Batch) -> None:
    """With whatever help comes."""
    total = run.checkpoint["read"]
    for chunk in sharing.chunks_to_do(run, _chunks(batch)):
        _parse_chunk(run, batch, chunk)
        # There is no row if the batch has just been deleted.
        for done in Batch.objects.filter(pk=batch.pk).values_list("reference_count", flat=True):
            run.progress(done, total)
    run.progress(total, total)


def help_to_parse(run: Run) -> bool:
    batch = Batch.objects.filter(job=run.job).first() if run.checkpoint else None
    chunk = sharing.take_chunk(_chunks(batch)) if batch else None
    if batch and chunk:
        _parse_chunk(run, batch, chunk)
    return chunk is not None


def _chunks(batch: Batch) -> QuerySet[Chunk]:
    return batch.chunks.order_by("pk")


def _parse_chunk(run: Run, batch: Batch, chunk: Chunk) -> None:
    parsed = list(parse_stretch(parts.stretch_of(chunk), get_segmenter()))
    result = parts.packed_references(parsed)
    with run.transaction():
        if sharing.is_first_to_finish(chunk):
            Part.objects.filter(pk=chunk.pk).update(references=result)
            count = F("reference_count") + len(parsed)
            Batch.objects.filter(pk=batch.pk).update(reference_count=count)
