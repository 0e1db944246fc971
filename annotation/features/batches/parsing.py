"""A batch's two stages: read the file into chunks, then parse them on any free workers."""

from dataclasses import replace
from typing import Any

from django.db.models import F, QuerySet

from annotation.base.jobs import batches, sharing
from annotation.base.jobs.attempts import MAX_PROBLEMS, JobAttempt, storable
from annotation.base.segmenting import get_segmenter
from annotation.features.batches import parts
from annotation.features.batches.models import Batch, Chunk, Part
from refmine.doubts import Doubt
from refmine.errors import Problem
from refmine.parsing import BATCH_SIZE, Stretch, parse_stretch, stretches
from refmine.reading import Choices, read_references
from refmine.reference import MAX_REFERENCE_LENGTH


class ChunkReader:
    """After an interruption it starts again, since another model might cut the file otherwise."""

    def __init__(self, attempt: JobAttempt, batch: Batch, choices: Choices) -> None:
        self._attempt, self._batch, self._choices = attempt, batch, choices
        self._problems: list[Problem] = []
        self._warnings: list[dict[str, Any]] = []

    def read(self) -> None:
        attempt, batch = self._attempt, self._batch
        with attempt.transaction():
            batch.parts.only("pk").delete()
        count, columns = 0, dict[str, None]()
        with batch.file.open("rb") as stream:
            found = read_references(
                stream,
                batch.name,
                choices=self._choices,
                report=self._report,
                warn=self._warn,
                segmenter=get_segmenter(),
                progress=self._attempt.slow_progress,
            )
            for stretch in stretches(found, BATCH_SIZE):
                self._store(stretch)
                count += len(stretch.references) - stretch.lead_in
                columns |= {name: None for each in stretch.references for name in each.columns}
        self._store(None)
        batch.columns = list(dict.fromkeys(map(storable, columns)))
        batch.warnings = self._warnings
        with attempt.transaction():
            batch.save(update_fields=["columns", "warnings"])
            attempt.save_checkpoint({"read": count})

    def _warn(self, doubt: Doubt) -> None:
        if len(self._warnings) < MAX_PROBLEMS:
            values = {name: storable(str(value)) for name, value in doubt.values.items()}
            self._warnings.append(replace(doubt, values=values).to_dict())

    def _report(self, problem: Problem) -> None:
        # Site admins see every job, so the entry's text is kept with the batch alone.
        self._attempt.report(replace(problem, text=""))
        self._problems.append(replace(problem, text=problem.text[: 2 * MAX_REFERENCE_LENGTH]))
        if len(self._problems) == BATCH_SIZE:
            self._store(None)

    def _store(self, stretch: Stretch | None) -> None:
        part = parts.new_part(self._batch, self._problems)
        chunk = parts.new_chunk(part, stretch) if stretch else None
        with batches.batch(self._attempt):
            part.save()
            if chunk:
                chunk.save(force_insert=True)
        self._problems.clear()


def parse_chunks(attempt: JobAttempt, batch: Batch) -> None:
    """Parse every chunk. Idle workers may take some of them meanwhile."""
    total = attempt.checkpoint["read"]
    for chunk in sharing.chunks_to_do(attempt, _chunks(batch)):
        _parse_chunk(attempt, batch, chunk)
        # There is no row if the batch has just been deleted.
        for done in Batch.objects.filter(pk=batch.pk).values_list("reference_count", flat=True):
            attempt.progress(done, total)
    attempt.progress(total, total)


def parse_a_chunk(attempt: JobAttempt) -> bool:
    batch = Batch.objects.filter(job=attempt.job).first() if attempt.checkpoint else None
    chunk = sharing.take_chunk(_chunks(batch)) if batch else None
    if batch and chunk:
        _parse_chunk(attempt, batch, chunk)
    return chunk is not None


def _chunks(batch: Batch) -> QuerySet[Chunk]:
    return batch.chunks.order_by("pk")


def _parse_chunk(attempt: JobAttempt, batch: Batch, chunk: Chunk) -> None:
    parsed = list(parse_stretch(parts.stretch_of(chunk), get_segmenter()))
    result = parts.packed_references(parsed)
    with attempt.transaction():
        if sharing.is_first_to_finish(chunk):
            Part.objects.filter(pk=chunk.pk).update(references=result)
            count = F("reference_count") + len(parsed)
            Batch.objects.filter(pk=batch.pk).update(reference_count=count)
