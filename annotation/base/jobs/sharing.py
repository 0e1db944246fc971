"""Sharing a job's chunks among workers.

A chunk is a row with `is_taken`, in an ordered queryset. Whoever deletes the row stores its result
in the same transaction, so a chunk that is worked on twice is stored once.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TypeVar

from django.db import connection
from django.db.models import Model, QuerySet

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.models import Urgency

Chunk = TypeVar("Chunk", bound=Model)

#: With fewer left, another worker would come too late.
_WORTH_SHARING = 3
_TURN_SECONDS = 0.5
_turn, _next_in_line = threading.Lock(), threading.Lock()


def chunks_to_do(attempt: JobAttempt, chunks: QuerySet[Chunk]) -> Iterator[Chunk]:
    """For the job's own worker. Chunks that others took and have not stored come last."""
    takes_turns = connection.vendor == "sqlite" and attempt.job.urgency != Urgency.QUICK
    while True:
        with _own_turn() if takes_turns else nullcontext():
            until = time.monotonic() + _TURN_SECONDS
            while time.monotonic() < until:
                if not (chunk := take_chunk(chunks) or chunks.first()):
                    return
                if chunks[_WORTH_SHARING:].exists():
                    attempt.call_idle_workers()
                yield chunk


@contextmanager
def _own_turn() -> Iterator[None]:
    """A thread that has SQLite's lock must not wait for the interpreter, for everyone waits for it.

    So a worker's long jobs take turns. The second lock sends each to the back of the line.
    """
    with _next_in_line:
        _turn.acquire()
    try:
        yield
    finally:
        _turn.release()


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
