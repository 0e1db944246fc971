"""The kinds of job that apps define."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Concatenate, Generic, NamedTuple, ParamSpec

from django.utils.functional import Promise

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.models import MUST_FINISH, TITLES, Queue, Urgency

P = ParamSpec("P")
#: Does one small part of a job that another worker is running. False if there was none to do.
ChunkWorker = Callable[[JobAttempt], bool]


class Call(NamedTuple):
    kind: "JobKind[Any]"
    arguments: dict[str, Any]


@dataclass(frozen=True)
class JobKind(Generic[P]):
    name: str
    queue: Queue
    function: Callable[Concatenate[JobAttempt, P], Any]
    chunk_worker: ChunkWorker | None = None
    enqueue_due: Callable[[], None] | None = None
    urgency: Urgency = Urgency.NORMAL

    def bind(self, *args: P.args, **kwargs: P.kwargs) -> Call:
        """This kind with its arguments, which must be JSON values, ready for `enqueue`."""
        signature = inspect.signature(self.function)
        signature.bind(0, *args, **kwargs)
        _attempt, *names = signature.parameters
        return Call(self, dict(zip(names, args, strict=False)) | kwargs)


_KINDS: dict[str, JobKind[Any]] = {}


def job_kind(
    name: str,
    *,
    title: str | Promise,
    queue: Queue = Queue.CPU,
    urgency: Urgency = Urgency.NORMAL,
    chunk_worker: ChunkWorker | None = None,
    must_finish: bool = False,
    enqueue_due: Callable[[], None] | None = None,
) -> Callable[[Callable[Concatenate[JobAttempt, P], Any]], JobKind[P]]:
    """Register a function as a kind of job. The name is stored, so it must never change.

    The function may be run again after any interruption: it writes inside `attempt.transaction()`
    and resumes from `attempt.checkpoint`. What it returns is kept as JSON, and what it raises fails
    the job.
    With a `chunk_worker`, idle workers join in once it has called `attempt.call_idle_workers()`.
    One that `must_finish` cannot be cancelled by people, and is run again if it fails.
    One with `enqueue_due`, which workers call every second, runs aside: see aside.py.
    """

    def register(function: Callable[Concatenate[JobAttempt, P], Any]) -> JobKind[P]:
        if name in _KINDS:
            raise ValueError(f"there is already a kind of job named {name}")
        _KINDS[name] = kind = JobKind(name, queue, function, chunk_worker, enqueue_due, urgency)
        TITLES[name] = title
        if must_finish:
            MUST_FINISH.add(name)
        return kind

    return register


def find(name: str) -> JobKind[Any] | None:
    return _KINDS.get(name)


def chunk_workers() -> dict[str, ChunkWorker]:
    return {name: kind.chunk_worker for name, kind in _KINDS.items() if kind.chunk_worker}


def running_aside() -> dict[str, Callable[[], None]]:
    """Those kinds by name, each with its `enqueue_due`."""
    return {name: kind.enqueue_due for name, kind in _KINDS.items() if kind.enqueue_due}
