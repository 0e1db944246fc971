"""Whose job goes next, and which workers may take one."""

from datetime import timedelta

import pytest
from django.db import IntegrityError
from django.utils import timezone

from annotation.base.jobs import releases, turns
from annotation.base.jobs.attempts import Interrupted
from annotation.base.jobs.models import Job, Release, Status, Urgency
from annotation.base.jobs.runner import claim
from annotation.base.jobs.services import enqueue
from annotation.features.imports.services import import_file
from tests.annotation.jobs.sample_kinds import add_groups

SPARE = (Urgency.QUICK, Urgency.NORMAL)


@pytest.fixture
def queue(db, monkeypatch):
    monkeypatch.setattr(turns, "_last_served", {})

    def add(user, urgency=Urgency.NORMAL):
        job = enqueue(add_groups.bind(count=1), user=user, urgency=urgency)
        Job.objects.filter(pk=job.pk).update(created_at=timezone.now() - timedelta(seconds=5))
        return job

    return add


def test_users_take_turns_however_long_a_backlog_is(queue, ana, site_admin):
    anas, roots = ([queue(user) for _ in range(3)] for user in (ana, site_admin))
    order = []
    while attempt := claim("cpu"):
        order.append(attempt.job)
        attempt.finish(Status.SUCCEEDED)
    assert order == [job for pair in zip(anas, roots, strict=True) for job in pair]


def test_a_users_small_work_goes_first_and_their_slow_work_last(queue, ana):
    jobs = [queue(ana, urgency) for urgency in reversed(Urgency)]
    assert [claim("cpu").job for _ in jobs] == jobs[::-1]


def test_an_import_is_quick_if_its_file_is_small(team):
    line = "Vega, J. (2019). Lectura rural. Lima: Sur.\n"
    small, large = (import_file(team.project, None, text=line * n) for n in (3, 5_000))
    assert (small.job.urgency, large.job.urgency) == (Urgency.QUICK, Urgency.NORMAL)


def test_a_spare_thread_takes_neither_a_backlog_nor_slow_work(queue, ana, site_admin):
    for _ in range(3):
        queue(ana)
    claim("cpu")
    queue(site_admin, Urgency.SLOW)
    assert claim("cpu", spare_for=SPARE) is None
    other = queue(site_admin)
    assert claim("cpu", spare_for=[Urgency.QUICK]) is None
    assert claim("cpu", spare_for=SPARE).job == other


def test_a_job_that_turns_out_to_need_ocr_leaves_its_spare_thread_for_a_slot(queue, ana):
    job = queue(ana, Urgency.QUICK)
    attempt = claim("cpu", spare_for=SPARE)
    with pytest.raises(Interrupted):
        attempt.slow_progress(0, 20)
    attempt.release()
    assert claim("cpu", spare_for=SPARE) is None
    claim("cpu").slow_progress(1, 20)
    job.refresh_from_db()
    assert (job.status, job.done) == (Status.RUNNING, 1)


def test_a_worker_of_another_release_takes_no_job(queue, ana):
    job = queue(ana)
    Release.objects.create(pk=1, version="99.0")
    assert claim("cpu") is None
    releases.make_it_the_sites_release()
    assert claim("cpu").job == job


def test_the_database_refuses_a_claim_as_release_0_1_0_makes_it(queue, ana):
    queue(ana)
    with pytest.raises(IntegrityError, match="worker_must_be_of_the_sites_release"):
        Job.objects.update(status=Status.RUNNING, attempt=1, worker="old:1")
