"""With real Celery workers on the local broker."""

import shutil
import sys
import time
from functools import partial

import pytest
from django.contrib.auth.models import Group

from annotation.base.jobs.models import Status, Urgency
from annotation.base.jobs.services import cancel, enqueue, retry
from annotation.base.jobs.waking import wake
from tests.annotation.jobs.sample_kinds import add_groups, train
from tests.web.processes import stop, wait_for_job

LEASE_SECONDS = 1.5


@pytest.fixture
def worker(start_worker):
    return partial(
        start_worker, program=(sys.executable, "-m", "tests.annotation.jobs.sample_worker")
    )


def is_paused(job):
    return job.status == Status.RUNNING and job.done == 2


def assert_done_exactly_once(job):
    assert wait_for_job(job).status == Status.SUCCEEDED, job.error
    assert Group.objects.filter(name__startswith=str(job.pk)).count() == 4
    assert [problem["place"] for problem in job.problems] == [f"line {n}" for n in range(4)]


def test_messages_wake_a_worker_and_cancel_retry_and_stop_reach_a_running_job(worker, tmp_path):
    # No sweep comes within this lease, so only messages can start the later jobs.
    process = worker(REFMINE_JOB_LEASE_SECONDS="3600")
    first = enqueue(add_groups.bind(count=4))
    for _ in range(5):
        wake("cpu")
    assert_done_exactly_once(first)
    assert first.attempt == 1

    job = enqueue(add_groups.bind(count=4, pause_at=2, gate=str(tmp_path / "never")))
    cancel(wait_for_job(job, is_paused))
    assert wait_for_job(job).status == Status.CANCELLED
    retry(job)
    wait_for_job(job, is_paused)

    assert stop(process) == 0
    job.refresh_from_db()
    assert (job.status, job.checkpoint, job.workers_lost) == (Status.QUEUED, 2, 0)


def test_a_killed_worker_and_lost_messages_neither_lose_nor_double_work(worker, tmp_path, settings):
    worker = partial(worker, REFMINE_JOB_LEASE_SECONDS=str(LEASE_SECONDS))
    gate = tmp_path / "gate"
    job = enqueue(add_groups.bind(count=4, pause_at=2, gate=str(gate)))
    shutil.rmtree(settings.DATA_DIR / "broker", ignore_errors=True)
    victim = worker()
    wait_for_job(job, is_paused)
    victim.kill()
    victim.wait()
    gate.touch()
    worker()
    assert_done_exactly_once(job)
    assert job.workers_lost == 1


def test_silent_training_keeps_its_lease_and_holds_up_no_other_queue(worker, tmp_path):
    gate = tmp_path / "gate"
    training = enqueue(train.bind(gate=str(gate)))
    for queue in ("gpu", "cpu"):
        worker(f"--queue={queue}", "--concurrency=1", REFMINE_JOB_LEASE_SECONDS=str(LEASE_SECONDS))
    wait_for_job(training, lambda job: job.status == Status.RUNNING)
    assert_done_exactly_once(enqueue(add_groups.bind(count=4)))
    time.sleep(LEASE_SECONDS * 1.5)
    gate.touch()
    assert (wait_for_job(training).status, training.attempt) == (Status.SUCCEEDED, 1)


def test_other_work_starts_while_one_users_backlog_holds_every_slot(
    worker, tmp_path, ana, site_admin
):
    process = worker("--queue=cpu", "--concurrency=1")
    endless = add_groups.bind(count=4, pause_at=2, gate=str(tmp_path / "never"))
    backlog = [wait_for_job(enqueue(endless, user=ana), is_paused), enqueue(endless, user=ana)]
    in_spare_thread = wait_for_job(enqueue(endless, user=site_admin), is_paused)
    assert_done_exactly_once(enqueue(add_groups.bind(count=4), user=ana, urgency=Urgency.QUICK))
    assert stop(process) == 0
    for job in (*backlog, in_spare_thread):
        job.refresh_from_db()
    assert [job.attempt for job in backlog] == [1, 0]
    assert (in_spare_thread.status, in_spare_thread.checkpoint) == (Status.QUEUED, 2)
