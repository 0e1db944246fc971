from datetime import timedelta

import pytest
from django.contrib.auth.models import Group
from django.utils import timezone, translation

from annotation.base.jobs import services
from annotation.base.jobs.attempts import MAX_PROBLEMS, Interrupted
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Job, Status
from annotation.base.jobs.runner import claim, execute
from annotation.base.jobs.services import cancel, enqueue, retry, sweep
from tests.annotation.jobs.sample_kinds import add_groups, misbehave

pytestmark = pytest.mark.django_db


def lose_worker():
    Job.objects.update(lease_expires_at=timezone.now() - timedelta(hours=1))
    sweep()


def test_a_job_records_its_progress_result_and_owner(run_jobs, ana):
    enqueue(add_groups.bind(count=3), user=ana, scope="project:1")
    run_jobs()
    job = Job.objects.get(scope="project:1", created_by=ana)
    assert (job.status, job.done, job.total, job.result) == (Status.SUCCEEDED, 3, 3, {"added": 3})
    assert (job.title, job.percent) == ("Add groups", 100)
    assert job.started_at <= job.finished_at


def test_wrong_arguments_and_a_taken_name_are_refused_at_once():
    with pytest.raises(TypeError):
        add_groups.bind(cuont=3)
    with pytest.raises(ValueError, match="already"):
        job_kind(add_groups.name, title="Again")(lambda run: None)


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("input", "list.txt, line 3: not a reference"),
        ("bug", "KeyError: 'spans'"),
        ("result", "TypeError: Object of type set is not JSON serializable"),
    ],
)
def test_a_failure_keeps_its_cause_and_spares_the_next_job(run_jobs, how, cause):
    enqueue(misbehave.bind(how=how))
    enqueue(add_groups.bind(count=1))
    run_jobs()
    outcomes = Job.objects.order_by("created_at").values_list("status", "error")
    assert list(outcomes) == [(Status.FAILED, cause), (Status.SUCCEEDED, "")]


def test_the_report_of_problems_is_bounded_but_counts_them_all(run_jobs):
    enqueue(misbehave.bind(how="problems"))
    run_jobs()
    job = Job.objects.get()
    assert (job.status, job.problem_count, len(job.problems)) == ("succeeded", 500, MAX_PROBLEMS)
    assert job.problems[7]["place"] == "line 7"
    assert len(job.problems[7]["text"]) == 1_000


def test_a_job_is_claimed_once_and_only_from_its_queue():
    job = enqueue(add_groups.bind(count=1))
    assert claim("gpu") is None
    assert claim("cpu").job == job
    sweep()
    assert claim("cpu") is None


def test_a_worker_given_up_for_dead_can_no_longer_write():
    enqueue(add_groups.bind(count=2))
    stale = claim("cpu")
    lose_worker()
    current = claim("cpu")
    with pytest.raises(Interrupted), stale.transaction():
        Group.objects.create(name="late")
    execute(stale)
    stale.finish(Status.FAILED)
    assert (Job.objects.get().status, Group.objects.count()) == (Status.RUNNING, 0)
    execute(current)
    assert (Job.objects.get().status, Group.objects.count()) == (Status.SUCCEEDED, 2)


def test_a_job_that_keeps_killing_its_worker_fails_and_can_be_retried(run_jobs):
    job = enqueue(add_groups.bind(count=1))
    for _ in range(services.MAX_WORKERS_LOST):
        assert claim("cpu")
        lose_worker()
    job.refresh_from_db()
    assert (job.status, job.error) == (Status.FAILED, services.WORKERS_LOST)
    with translation.override("es"):
        assert "sin memoria" in job.cause
    assert retry(job)
    run_jobs()
    job.refresh_from_db()
    assert (job.status, job.error) == (Status.SUCCEEDED, "")
    assert not retry(job)
    assert not cancel(job)


def test_a_cancelled_job_never_starts():
    job = enqueue(add_groups.bind(count=1))
    assert cancel(job)
    assert job.status == Status.CANCELLED
    assert claim("cpu") is None


def test_a_job_cancelled_while_its_worker_is_dead_stays_cancelled():
    job = enqueue(add_groups.bind(count=1))
    claim("cpu")
    cancel(job)
    lose_worker()
    assert Job.objects.get().status == Status.CANCELLED
