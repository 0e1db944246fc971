"""For jobs that write batch after batch while people are working."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

from annotation.jobs.run import Run

#: Rows to a transaction: few enough to hold the database for some tens of milliseconds.
BATCH_SIZE = 100
_LONGEST_EXTRA_PAUSE = 0.5


@contextmanager
def batch(run: Run) -> Iterator[None]:
    """`run.transaction()`, followed on SQLite by a pause as long as it took.

    SQLite's writers do not queue but poll, so one that comes straight back would starve the rest.
    Having had to wait for the lock shows that people are busy, and lengthens the pause.
    """
    asked = time.monotonic()
    with run.transaction():
        started = time.monotonic()
        yield
    if connection.vendor == "sqlite":
        time.sleep(time.monotonic() - started + min(3 * (started - asked), _LONGEST_EXTRA_PAUSE))
