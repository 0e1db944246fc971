"""Kinds of job for the tests."""

import time
from pathlib import Path

from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Queue
from refmine.errors import InputError, Problem


@job_kind("tests.add_groups", title="Add groups")
def add_groups(run, *, count, pause_at=None, gate=None):
    """Writes one row a step. A step done twice would break the rows' unique names."""
    from django.contrib.auth.models import Group

    for step in range(run.checkpoint or 0, count):
        run.report(Problem("list.txt", f"line {step}", "odd"))
        while step == pause_at and not Path(gate).exists():
            run.progress(step, count)
            time.sleep(0.02)
        with run.transaction():
            Group.objects.create(name=f"{run.job.pk} {step}")
            run.progress(step + 1, count)
            run.save_checkpoint(step + 1)
    return {"added": count}


@job_kind("tests.train", title="Train", queue=Queue.GPU)
def train(run, *, gate):
    """Says nothing while it works, so only the heartbeat keeps its lease."""
    while not Path(gate).exists():
        time.sleep(0.02)


@job_kind("tests.misbehave", title="Misbehave")
def misbehave(run, *, how):
    if how == "input":
        raise InputError("list.txt", "line 3", "not a reference")
    if how == "bug":
        raise KeyError("spans")
    if how == "result":
        return {1, 2}
    for line in range(500):
        run.report(Problem("list.txt", f"line {line}", "binary data", "\0\ud800" * 5_000))
