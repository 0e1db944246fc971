"""Claim waiting jobs and run them."""

import errno
import json
import logging
import os
import socket
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models.functions import Coalesce, Now
from django.utils.translation import gettext_noop

from annotation.base.jobs import kinds
from annotation.base.jobs.attempts import (
    Interrupted,
    JobAttempt,
    SharedAttempt,
    lease_end,
    stopping,
    storable,
)
from annotation.base.jobs.models import Job, Status
from annotation.base.jobs.releases import is_sites_release
from annotation.base.jobs.turns import next_in_turn
from annotation.base.logs import log_context
from refmine.errors import RefmineError

logger = logging.getLogger(__name__)

DISK_FULL = gettext_noop("The disk is full. Free some space and run the job again.")
_MAX_ERROR_LENGTH = 2_000
#: Threads share one core, so a second one that takes chunks would only hold up the first.
_taking_chunks = threading.Lock()


def run_waiting_jobs(queue: str) -> None:
    """Work through a queue. When it is empty, share running jobs."""
    while not stopping.is_set():
        if attempt := claim(queue):
            with log_context(job_id=str(attempt.job.pk)):
                execute(attempt)
        elif not work_on_a_shared_chunk(queue):
            return


def claim(
    queue: str, *, aside: bool = False, spare_for: Collection[int] | None = None
) -> JobAttempt | None:
    """Take the job whose turn it is. Of workers that race for one, the UPDATE lets one win."""
    waiting = Job.objects.filter(status=Status.QUEUED, queue=queue).order_by()
    waiting = (waiting.filter if aside else waiting.exclude)(kind__in=kinds.running_aside())
    while (job := next_in_turn(waiting, queue, spare_for)) and is_sites_release():
        won = waiting.filter(pk=job.pk, attempt=job.attempt).update(
            status=Status.RUNNING,
            attempt=job.attempt + 1,
            checked_attempt=job.attempt + 1,
            worker=this_worker(),
            lease_expires_at=lease_end(),
            started_at=Coalesce("started_at", Now()),
        )
        if won:
            job.attempt += 1
            return JobAttempt(job, in_spare_thread=spare_for is not None)
    return None


def work_on_a_shared_chunk(queue: str) -> bool:
    """Do one chunk of the oldest running job that has one to spare."""
    if not is_sites_release() or not _taking_chunks.acquire(blocking=False):
        return False
    try:
        workers = kinds.chunk_workers()
        running = Job.objects.filter(status=Status.RUNNING, queue=queue, kind__in=workers)
        jobs = running.filter(cancel_requested=False).exclude(worker=this_worker())
        return any(_work_on(workers[job.kind], job) for job in jobs.order_by("created_at"))
    finally:
        _taking_chunks.release()


def execute(attempt: JobAttempt) -> None:
    try:
        with repeating(attempt.renew_lease, settings.JOB_LEASE_SECONDS / 4):
            result = _call(attempt)
    except Interrupted:
        attempt.release()
    except Exception as error:
        if isinstance(error, DatabaseError) and _has_lost_database():
            # No fault of the job's: it goes back to the queue when its lease ends.
            logger.warning("Job %s lost the database, and will resume: %s", attempt.job, error)
            connection.close()
        else:
            attempt.finish(
                Status.FAILED, error=storable(_cause(attempt, error)[:_MAX_ERROR_LENGTH])
            )
    else:
        attempt.finish(Status.SUCCEEDED, result=result)


@contextmanager
def repeating(
    action: Callable[[], object], seconds: float, *, at_once: bool = False
) -> Iterator[None]:
    """Call an action at intervals in a thread of its own, outlasting its failures."""
    ended = threading.Event()

    def repeat() -> None:
        pause = 0 if at_once else seconds
        while not ended.wait(pause):
            pause = seconds
            try:
                action()
            except DatabaseError as error:
                logger.warning("The database is out of reach: %s", error)
            except Exception:
                logger.exception("A periodic task failed")
            finally:
                connection.close()

    threading.Thread(target=repeat, daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def is_full_disk(error: Exception) -> bool:
    """Told by the message, since databases, safetensors and torch raise errors of their own."""
    signs = [*map(os.strerror, (errno.ENOSPC, errno.EDQUOT)), "database or disk is full"]
    return any(sign in str(error) for sign in signs)


def this_worker() -> str:
    return f"{socket.gethostname()}:{os.getpid()}"


def _work_on(chunk_worker: kinds.ChunkWorker, job: Job) -> bool:
    try:
        with log_context(job_id=str(job.pk)):
            return chunk_worker(SharedAttempt(job))
    except Interrupted:
        return False
    except Exception as error:
        # The job's own worker does the part again, and reports the failure if it meets it too.
        logger.warning("Could not do a chunk of job %s: %s", job, error)
        return False


def _has_lost_database() -> bool:
    return connection.connection is None or not connection.is_usable()


def _call(attempt: JobAttempt) -> object:
    kind = kinds.find(attempt.job.kind)
    if kind is None:
        raise RefmineError(f"This worker's version of refmine has no job named {attempt.job.kind}.")
    result = kind.function(attempt, **attempt.job.arguments)
    # Found out here, a result that cannot be stored fails the job with its cause.
    json.dumps(result, allow_nan=False)
    return result


def _cause(attempt: JobAttempt, error: Exception) -> str:
    if isinstance(error, RefmineError):
        return str(error)
    logger.error("Job %s failed", attempt.job, exc_info=error)
    return DISK_FULL if is_full_disk(error) else f"{type(error).__name__}: {error}"
