"""The workers and further web processes that `refmine serve` starts, keeps alive and stops."""

import logging
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from annotation.base.jobs.models import Queue
from annotation.base.jobs.worker import STOP_GRACE_SECONDS
from refmine.site.priority import NICENESS, lower_priority

logger = logging.getLogger(__name__)

_RESTART_CHECK_SECONDS = 2
# One process a queue, so that hours of training never hold up an upload.
_SLOTS = {Queue.CPU: 2, Queue.GPU: 1}


class Child(NamedTuple):
    name: str
    arguments: tuple[str, ...]
    niceness: int = 0
    descriptors: tuple[int, ...] = ()


def embedded_workers() -> list[Child]:
    return [
        Child(
            f"{queue} worker",
            ("manage", "worker", f"--queue={queue}", f"--concurrency={slots}", "--embedded"),
            NICENESS[queue],
        )
        for queue, slots in _SLOTS.items()
    ]


def web_process(host: str, listener: socket.socket) -> Child:
    arguments = ("serve", f"--host={host}", f"--listener={listener.fileno()}")
    return Child("web process", arguments, descriptors=(listener.fileno(),))


@contextmanager
def supervised(children: Sequence[Child]) -> Iterator[None]:
    processes = [_start(child) for child in children]
    stopping = threading.Event()

    def restart_dead() -> None:
        while not stopping.wait(_RESTART_CHECK_SECONDS):
            for index, (child, process) in enumerate(zip(children, processes, strict=True)):
                if process.poll() is not None:
                    logger.error("The %s ended (%s); restarting", child.name, process.returncode)
                    _end([process])
                    processes[index] = _start(child)

    watcher = threading.Thread(target=restart_dead, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        stopping.set()
        watcher.join()
        _end(processes)


def _start(child: Child) -> subprocess.Popen[bytes]:
    process = subprocess.Popen(
        # -P keeps modules in the current folder from standing in for installed ones.
        [sys.executable, "-P", "-m", "refmine", *child.arguments],
        # The pipe closes however this process ends, and the child takes that as its cue to stop.
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        pass_fds=child.descriptors,
        start_new_session=True,
    )
    if child.niceness:
        lower_priority(process.pid, child.niceness)
    return process


def _end(processes: list[subprocess.Popen[bytes]]) -> None:
    deadline = time.monotonic() + STOP_GRACE_SECONDS
    for process in processes:
        process.terminate()
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(0, deadline - time.monotonic()))
        # The whole group, for a job may have started processes of its own.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
