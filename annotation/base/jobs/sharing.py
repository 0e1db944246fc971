"""Sharing a job's chunks among workers.

A chunk is a row with `is_taken`, in an ordered queryset. Whoever deletes the row stores its result
in the same transaction, so a chunk that is worked on twice is stored once.
"""

from collections.abc import Iterator
from typing import TypeVar

from django.db.models import Model, QuerySet

from annotation.base.jobs.attempts import JobAttempt

Chunk = TypeVar("Chunk", bound=Model)

#: With fewer left, another worker would come too late.
_WORTH_SHARING = 3


def chunks_to_do(attempt: JobAttempt, chunks: QuerySet[Chunk]) -> Iterator[Chunk]:
    """For the job's own worker. Chunks that others took and have not stored come last."""
    while chunk := take_chunk(chunks) or chunks.first():
        if chunks[_WORTH_SHARING:].exists():
            attempt.call_idle_workers()
        yield chunk


def take_chunk(chunks: QuerySet[Chunk]) -> Chunk | None:
    free = chunks.filter(is_taken=False)
    while chunk := free.first():
        if free.filter(pk=chunk.pk).update(is_taken=True):
            return chunk
    return None


def is_first_to_finish(chunk: Model) -> bool:
    """Delete the chunk, in the transaction that stores its result if this returns True."""
    deleted, _counts = type(chunk)._default_manager.filter(pk=chunk.pk).delete()
    return bool(deleted)
