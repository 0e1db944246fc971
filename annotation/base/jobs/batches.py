"""For jobs that write batch after batch while people are working."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

from annotation.base.jobs.attempts import JobAttempt

#: Rows to a transaction: few enough to hold the database for some tens of milliseconds.
BATCH_SIZE = 100
_LONGEST_EXTRA_PAUSE = 0.5
#: Kept by thread, since a worker that shares a job gets a new attempt for each chunk.
_pause = threading.local()


@contextmanager
def batch(attempt: JobAttempt) -> Iterator[None]:
    """`attempt.transaction()`, after which the job leaves SQLite alone for as long as it took.

    SQLite's writers do not queue but poll, so one that comes straight back would starve the rest.
    Having had to wait for the lock shows that people are busy, and lengthens the pause. The job
    computes its next batch meanwhile, and sleeps only for what is left.
    """
    time.sleep(max(0, getattr(_pause, "until", 0) - time.monotonic()))
    asked = time.monotonic()
    with attempt.transaction():
        started = time.monotonic()
        yield
    if connection.vendor == "sqlite":
        ended = time.monotonic()
        extra = min(3 * (started - asked), _LONGEST_EXTRA_PAUSE)
        _pause.until = ended + (ended - started) + extra
