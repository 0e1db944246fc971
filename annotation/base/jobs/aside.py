"""Jobs that only wait for another server. They run in threads of their own, not a worker's slots.

So no slow server holds up an import, and no import holds up them. No message could reach a worker
whose slots are all taken, so it looks for them every second.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error as DatabaseError
from django.db import connection

from annotation.base.jobs import kinds
from annotation.base.jobs.attempts import JobAttempt, stopping
from annotation.base.jobs.models import Queue
from annotation.base.jobs.runner import claim, execute
from annotation.base.logs import log_context

logger = logging.getLogger(__name__)

MOST_AT_ONCE = 16
_PAUSE_SECONDS = 1
_PAUSE_AFTER_FAILURE = 5


@contextmanager
def running_jobs_aside() -> Iterator[None]:
    ended = threading.Event()
    threading.Thread(target=_watch, args=[ended], daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def start_due_jobs(most: int = MOST_AT_ONCE) -> list[threading.Thread]:
    for enqueue_due in kinds.running_aside().values():
        enqueue_due()
    started: list[threading.Thread] = []
    while len(started) < most and (attempt := claim(Queue.CPU, aside=True)):
        started.append(threading.Thread(target=_run, args=[attempt], daemon=True))
        started[-1].start()
    return started


def _watch(ended: threading.Event) -> None:
    running: list[threading.Thread] = []
    pause = _PAUSE_SECONDS
    while not (ended.wait(pause) or stopping.is_set()):
        running, pause = [each for each in running if each.is_alive()], _PAUSE_SECONDS
        try:
            running += start_due_jobs(MOST_AT_ONCE - len(running))
        except Exception as error:
            # The sweeper says so when the database is out of reach.
            if not isinstance(error, DatabaseError):
                logger.exception("Could not start the jobs that run aside")
            connection.close()
            pause = _PAUSE_AFTER_FAILURE


def _run(attempt: JobAttempt) -> None:
    try:
        with log_context(job_id=str(attempt.job.pk)):
            execute(attempt)
    except DatabaseError as error:
        logger.warning("Job %s lost the database, and will resume: %s", attempt.job, error)
    finally:
        connection.close()
