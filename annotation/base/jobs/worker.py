"""A Celery worker, with the sweeper that every worker runs beside it."""

import os
import signal
import socket
import sys
import threading
import time
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from celery import current_app, signals
from celery.exceptions import SecurityWarning
from django.conf import settings

from annotation.base.jobs.aside import running_jobs_aside
from annotation.base.jobs.attempts import stopping
from annotation.base.jobs.models import Queue
from annotation.base.jobs.runner import repeating
from annotation.base.jobs.services import sweep

#: How long an embedded worker's jobs get to hand themselves back before it is killed.
STOP_GRACE_SECONDS = 4


def work(queues: Sequence[str], concurrency: int) -> int:
    """Run jobs until SIGTERM or SIGINT, and return the exit status."""
    signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
    # Celery leaves logging as Django set it up if anyone listens to this signal.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    # Its advice to root names a flag that this command lacks, and messages are JSON, never pickles.
    warnings.simplefilter("ignore", SecurityWarning)
    # Django's checks import every route, which a worker has no use for.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # As in the web server: a thread that holds a database lock needs the interpreter back soon.
    sys.setswitchinterval(0.001)
    worker = current_app.Worker(
        hostname=f"{'+'.join(queues)}-{os.getpid()}@{socket.gethostname()}",
        queues=list(queues),
        # Threads share one loaded model, and leave jobs free to start processes.
        pool_cls="threads",
        concurrency=concurrency,
        quiet=True,
        without_mingle=True,
        without_gossip=True,
        without_heartbeat=True,
    )
    with (
        repeating(sweep_and_show_life, settings.JOB_LEASE_SECONDS / 4, at_once=True),
        running_jobs_aside() if Queue.CPU in queues else nullcontext(),
    ):
        worker.start()
    return int(worker.exitcode or 0)


def sweep_and_show_life() -> None:
    sweep()
    # A container's health check reads its age, which is cheaper than starting Python.
    Path(settings.DATA_DIR, "alive").touch()


def stop_with_parent() -> None:
    """Stop when standard input closes, as it does however the parent process ends."""

    def watch() -> None:
        while os.read(0, 1024):
            pass
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(STOP_GRACE_SECONDS)
        # A worker that leads its process group takes its jobs' own processes with it.
        leads_group = os.getpgrp() == os.getpid()
        (os.killpg if leads_group else os.kill)(os.getpid(), signal.SIGKILL)

    threading.Thread(target=watch, daemon=True).start()
