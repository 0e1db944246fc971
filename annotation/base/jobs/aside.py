"""Jobs that run in threads of their own, beside a worker's slots.

Some only wait for another server, so that no slow server holds up an import, nor an import them.
Others get a spare thread because long jobs hold all the slots. No message could reach a worker
whose slots are all taken, so it looks for both at short intervals.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import Error as DatabaseError
from django.db import connection

from annotation.base.jobs import kinds
from annotation.base.jobs.attempts import JobAttempt, stopping
from annotation.base.jobs.models import Queue, Urgency
from annotation.base.jobs.runner import claim, execute
from annotation.base.logs import log_context

logger = logging.getLogger(__name__)

MOST_AT_ONCE = 16
#: Each urgency may start in a spare thread while fewer than this many are in use.
_SPARE_THREADS = {Urgency.QUICK: 4, Urgency.NORMAL: 2}
_PAUSE_AFTER_FAILURE = 5

#: Starts what is due, given how many of its threads are still at work.
Starter = Callable[[int], list[threading.Thread]]


@contextmanager
def running_jobs_aside() -> Iterator[None]:
    ended = threading.Event()
    for starter, seconds in ((start_due_jobs, 1), (start_overdue_jobs, 0.4)):
        threading.Thread(target=_watch, args=[starter, seconds, ended], daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def start_due_jobs(busy: int = 0) -> list[threading.Thread]:
    for enqueue_due in kinds.running_aside().values():
        enqueue_due()
    started: list[threading.Thread] = []
    while busy + len(started) < MOST_AT_ONCE and (attempt := claim(Queue.CPU, aside=True)):
        started.append(_start(attempt))
    return started


def start_overdue_jobs(busy: int = 0) -> list[threading.Thread]:
    started: list[threading.Thread] = []
    while True:
        wanted = [urgency for urgency, most in _SPARE_THREADS.items() if busy + len(started) < most]
        if not (attempt := wanted and claim(Queue.CPU, spare_for=wanted)):
            return started
        started.append(_start(attempt))


def _watch(starter: Starter, seconds: float, ended: threading.Event) -> None:
    running: list[threading.Thread] = []
    pause = seconds
    while not (ended.wait(pause) or stopping.is_set()):
        running, pause = [each for each in running if each.is_alive()], seconds
        try:
            running += starter(len(running))
        except Exception as error:
            # The sweeper says so when the database is out of reach.
            if not isinstance(error, DatabaseError):
                logger.exception("Could not start the jobs that run aside")
            connection.close()
            pause = _PAUSE_AFTER_FAILURE


def _start(attempt: JobAttempt) -> threading.Thread:
    # The process waits for a job in a spare thread to hand itself back, as for one in a slot.
    thread = threading.Thread(target=_run, args=[attempt], daemon=not attempt.in_spare_thread)
    thread.start()
    return thread


def _run(attempt: JobAttempt) -> None:
    try:
        with log_context(job_id=str(attempt.job.pk)):
            execute(attempt)
    except DatabaseError as error:
        logger.warning("Job %s lost the database, and will resume: %s", attempt.job, error)
    finally:
        connection.close()
