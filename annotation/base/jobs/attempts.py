"""One attempt at a job: what a job's function is given to talk to the world."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Expression, QuerySet
from django.db.models.functions import Now

from annotation.base.jobs.ending import end
from annotation.base.jobs.models import Job, Status, Urgency
from annotation.base.jobs.waking import wake
from refmine.errors import Problem

MAX_PROBLEMS = 200
_MAX_PROBLEM_TEXT = 1_000
_PROGRESS_SECONDS = 0.25
_LONGEST_CALL_GAP = 10

#: Set when this worker has been told to stop.
stopping = threading.Event()


class Interrupted(BaseException):
    """The job was cancelled, its lease was lost, the worker is stopping, or it must wait again.

    Not an Exception, so that a job's or a library's own error handling lets it through.
    """


def lease_end() -> Expression:
    # By the database's clock, so that workers' clocks need not agree.
    return Now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


def storable(text: str) -> str:
    """Without the NULs and lone surrogates that databases refuse."""
    return text.encode(errors="replace").decode().replace("\0", "\N{REPLACEMENT CHARACTER}")


class JobAttempt:
    def __init__(self, job: Job, *, in_spare_thread: bool = False) -> None:
        self.job, self.in_spare_thread = job, in_spare_thread
        #: What the last attempt saved with `save_checkpoint`; None on a fresh start.
        self.checkpoint: Any = job.checkpoint
        # Problems after the checkpoint are about to be found again.
        self._problem_count = job.checkpoint_problem_count
        self._problems = job.problems[: self._problem_count]
        self._progress: dict[str, int] = {}
        self._next_write = 0.0
        self._next_call, self._call_gap = 0.0, 0.05

    def progress(self, done: int, total: int | None = None) -> None:
        """Show how far the work is, and stop here if asked to. Cheap enough for every item."""
        self._progress["done"] = done
        if total is not None:
            self._progress["total"] = total
        if time.monotonic() >= self._next_write:
            self._write(**self._findings())
            self._next_write = time.monotonic() + _PROGRESS_SECONDS

    def slow_progress(self, done: int, total: int | None = None) -> None:
        """`progress` of work that has turned out slow, such as OCR, and must wait for a slot."""
        if self.job.urgency != Urgency.SLOW:
            self.job.urgency = Urgency.SLOW
            self._write(urgency=Urgency.SLOW)
            if self.in_spare_thread:
                raise Interrupted
        self.progress(done, total)

    def report(self, problem: Problem) -> None:
        """Note a skipped entry. Pass this wherever the library takes a `Report`."""
        self._problem_count += 1
        if len(self._problems) < MAX_PROBLEMS:
            fields = {name: getattr(problem, name) for name in ("source", "place", "cause", "text")}
            self._problems.append(
                {name: text and storable(text[:_MAX_PROBLEM_TEXT]) for name, text in fields.items()}
            )

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Commit the block's writes only if this attempt still owns the job.

        Compute first and keep the block short: on SQLite every other writer waits for it.
        """
        with transaction.atomic():
            # This locks the row, so the job cannot change hands before the commit.
            self._write()
            yield

    def save_checkpoint(self, state: Any) -> None:
        """Keep a JSON value to resume from. Call it in the transaction whose work it describes."""
        self._write(
            checkpoint=state, checkpoint_problem_count=self._problem_count, **self._findings()
        )
        self.checkpoint = state

    def call_idle_workers(self) -> None:
        """Wake an idle worker: often at first, then seldom. Cheap enough for every item."""
        if time.monotonic() >= self._next_call:
            wake(self.job.queue)
            self._next_call = time.monotonic() + self._call_gap
            self._call_gap = min(1.5 * self._call_gap, _LONGEST_CALL_GAP)

    def renew_lease(self) -> None:
        self._row().update(lease_expires_at=lease_end())

    def finish(self, status: Status, **fields: Any) -> None:
        """Record the outcome, unless the job has passed to another worker."""
        end(self._row(), status, **fields, **self._findings())

    def release(self) -> None:
        """After an interruption: hand the job back, or end it if it was cancelled."""
        if not self._row().filter(cancel_requested=False).update(status=Status.QUEUED):
            self.finish(Status.CANCELLED)
        elif self.in_spare_thread:
            wake(self.job.queue)

    def _write(self, **fields: Any) -> None:
        wanted = self._row().filter(cancel_requested=False)
        if stopping.is_set() or not wanted.update(lease_expires_at=lease_end(), **fields):
            raise Interrupted

    def _findings(self) -> dict[str, Any]:
        return {**self._progress, "problems": self._problems, "problem_count": self._problem_count}

    def _row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, attempt=self.job.attempt, status=Status.RUNNING)


class SharedAttempt(JobAttempt):
    """A share in another worker's attempt. It records nothing, and stops when that attempt does.

    It does not lock the job, so that workers write side by side: each chunk must guard itself.
    """

    def _write(self, **fields: Any) -> None:
        if stopping.is_set() or not self._row().filter(cancel_requested=False).exists():
            raise Interrupted
