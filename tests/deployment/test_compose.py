"""The site of docker-compose.yml at work, and under each fault. No service shares a folder."""

import json
import resource
import signal
import uuid

import psutil
import pytest
from celery import Celery

from annotation.base.jobs.waking import WAKE_TASK
from tests.deployment.annotators import annotating
from tests.deployment.compose import ANNOTATORS, Stack
from tests.training.gold import articles
from tests.web.processes import wait_for
from tests.web.projects import book
from training.corpus.splits import Split

LINES = [book(number).text for number in range(3_000)]


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("compose"), REFMINE_JOB_LEASE_SECONDS="4") as stack:
        # Loading torch can hold up the renewal of so short a lease.
        trainer = stack.services["trainer"]
        trainer["environment"] = trainer["environment"] | {"REFMINE_JOB_LEASE_SECONDS": "60"}
        stack.up()
        yield stack


@pytest.fixture
def admin(stack):
    return stack.admin


@pytest.fixture
def project(admin):
    return admin.new_project(ANNOTATORS, double_share=0)


@pytest.fixture(scope="module")
def dataset_id(stack):
    content = "\n".join(json.dumps(each.to_dict()) for each in articles(40)).encode()
    dataset = stack.admin.upload("datasets/corpora", "oro.jsonl", content, name="Oro")
    assert stack.admin.finished(dataset["job_id"])["status"] == "succeeded"
    return dataset["id"]


def job_field(stack, job_id, name):
    return stack.query(f"SELECT {name} FROM jobs_job WHERE id = %s", job_id)[0][0]


def stored_texts(stack, job_id):
    own = "SELECT id FROM documents_document WHERE job_id = %s"
    rows = stack.query(
        f"SELECT text FROM references_entry WHERE document_id = ({own}) ORDER BY place", job_id
    )
    return [text for (text,) in rows]


def half_done_import(stack, project):
    job_id = stack.admin.import_lines(project, LINES)
    assert len(wait_for(lambda: stored_texts(stack, job_id))) < len(LINES)
    return job_id


def assert_imported_once(stack, project, job_id, lines=LINES):
    job = stack.admin.finished(job_id)
    assert job["status"] == "succeeded", job["error"]
    assert stored_texts(stack, job_id) == lines
    assert stack.admin.get(f"{project}/counts")["total"] == len(lines)


def train(admin, dataset_id, epochs):
    options = {"dataset_ids": [dataset_id], "architectures": ["compact"], "epochs": epochs}
    (run,) = admin.post("runs", **options)["results"]
    return f"runs/{run['id']}", run["job"]["id"]


def models(stack):
    return {pk for (pk,) in stack.query("SELECT id FROM registry_version WHERE file <> ''")}


def test_upload_review_retrain_and_export(stack, admin, project):
    assert len(stack.named("worker")) == 2
    gold = {each.text: each.to_dict()["spans"] for each in articles(8, Split.TRAIN)}
    assert_imported_once(stack, project, admin.import_lines(project, gold), list(gold))
    for mode, action in (("annotate", "accept"), ("review", "approve")):
        while leased := admin.post(f"{project}/queue/next", mode=mode)["results"]:
            (reference,) = leased
            ticket = {"version": reference["version"], "save_id": uuid.uuid4().hex}
            path = f"{project}/references/{reference['id']}/save"
            admin.post(path, action=action, spans=gold[reference["text"]], **ticket)

    run = admin.post(f"{project}/model/retrain")
    job = admin.finished(run["job"]["id"])
    assert job["status"] == "succeeded", job["error"]
    version = admin.get("models/{version_id}".format(**admin.get(f"runs/{run['id']}")))
    admin.send("PUT", f"{project}/model", json.dumps({"version_id": version["id"]}).encode())
    # What the trainer stored is now loaded by a worker and by the web, each with its own disk.
    admin.finished(admin.import_lines(project, LINES[:1]))
    assert admin.get(f"{project}/references")["results"][-1]["model"] == version["name"]
    assert admin.post("parse", references=LINES[:1], model=version["name"])["results"][0]["spans"]
    assert not list(stack.folder.glob("*/files"))

    exported = admin.send("GET", f"{project}/export?format=jsonl&status=approved").splitlines()
    assert {each["text"]: each["spans"][0]["end"] for each in map(json.loads, exported)} == {
        text: spans[0]["end"] for text, spans in gold.items()
    }


def note_who_finishes(stack, chunks):
    """Returns a function that tells whether several workers did, and how many chunks."""
    stack.query(
        f"CREATE TABLE {chunks}_by (backend int); "
        f"CREATE FUNCTION note_{chunks}() RETURNS trigger LANGUAGE plpgsql AS "
        f"'BEGIN INSERT INTO {chunks}_by VALUES (pg_backend_pid()); RETURN NULL; END'; "
        f"CREATE TRIGGER note AFTER DELETE ON {chunks} FOR EACH ROW EXECUTE FUNCTION note_{chunks}()"
    )
    return lambda: stack.query(f"SELECT count(DISTINCT backend) > 1, count(*) FROM {chunks}_by")[0]


def test_a_large_import_is_shared_among_the_workers(stack, admin, project):
    finishers = note_who_finishes(stack, "documents_chunk")
    job_id = admin.import_lines(project, LINES)
    assert_imported_once(stack, project, job_id)
    # The job's own worker keeps one connection throughout, and never helps itself.
    assert job_field(stack, job_id, "attempt") == 1
    assert finishers() == (True, 30)


def test_a_large_batch_is_shared_among_the_workers_and_keeps_its_order(stack, admin):
    finishers, lines = note_who_finishes(stack, "batches_chunk"), LINES * 3
    batch = admin.upload("batches", "lista.txt", "\n".join(lines).encode(), split="lines")
    path = f"batches/{batch['id']}"
    wait_for(lambda: admin.get(path)["status"] == "succeeded", 120)
    result = admin.send("GET", f"{path}/result").splitlines()
    assert [json.loads(each)["text"] for each in result] == lines
    assert admin.get(path)["reference_count"] == len(lines)
    assert finishers() == (True, 9)
    admin.send("DELETE", path)


def test_a_worker_killed_in_the_middle_of_a_batch(stack, project):
    job_id = half_done_import(stack, project)
    pid = int(job_field(stack, job_id, "worker").rpartition(":")[2])
    (victim,) = [each for each in stack.named("worker") if each.process.pid == pid]
    victim.kill()
    victim.start()
    assert_imported_once(stack, project, job_id)
    assert job_field(stack, job_id, "workers_lost") == 1


def test_a_worker_killed_in_the_middle_of_a_training_run(stack, admin, dataset_id):
    before, (trainer,) = models(stack), stack.named("trainer")
    run, job_id = train(admin, dataset_id, epochs=15)
    wait_for(lambda: admin.get(run)["history"], 240)
    trainer.kill()
    done = admin.get(run)["history"]
    stack.query("UPDATE jobs_job SET lease_expires_at = now() WHERE id = %s", job_id)
    # As if on another machine, with nothing of the first one's disk.
    trainer.folder = trainer.folder.with_name("trainer-elsewhere")
    trainer.folder.mkdir()
    trainer.start()
    assert admin.finished(job_id)["status"] == "succeeded"
    told = admin.get(run)
    assert len(done) < 15 and told["history"][: len(done)] == done
    assert [epoch["epoch"] for epoch in told["history"]] == list(range(1, 16))
    assert models(stack) - before == {told["version_id"]}


def test_a_trainer_that_can_write_no_more_fails_the_run_and_a_retry_finishes_it(
    stack, admin, dataset_id
):
    before, trainer = models(stack), psutil.Process(stack.named("trainer")[0].process.pid)
    limits = trainer.rlimit(resource.RLIMIT_FSIZE)
    trainer.rlimit(resource.RLIMIT_FSIZE, (500_000, limits[1]))
    try:
        run, job_id = train(admin, dataset_id, epochs=1)
        job = admin.finished(job_id)
    finally:
        trainer.rlimit(resource.RLIMIT_FSIZE, limits)
    assert (job["status"], "File too large" in job["error"]) == ("failed", True)
    assert models(stack) == before
    admin.post(f"jobs/{job_id}/retry")
    assert admin.finished(job_id)["status"] == "succeeded"
    assert models(stack) - before == {admin.get(run)["version_id"]}


def test_redis_restarted_empty(stack, admin, project):
    under_way = half_done_import(stack, project)
    stack.redis.crash()
    other = admin.new_project()
    unannounced = admin.import_lines(other, LINES[:5])
    assert_imported_once(stack, project, under_way)
    stack.redis.start()
    assert_imported_once(stack, other, unannounced, LINES[:5])
    # Every worker is idle by now, so only a message through the new Redis can start this one.
    assert admin.finished(admin.import_lines(other, LINES[:1]))["status"] == "succeeded"


def test_the_database_restarted_during_a_batch_and_saves(stack, project):
    with annotating(stack, project) as people:
        job_id = half_done_import(stack, project)
        people.wait_for_saves(1)
        stack.postgres.crash()
        wait_for(lambda: people.failures >= ANNOTATORS)
        stack.postgres.start()
        people.wait_for_saves(10)
    assert_imported_once(stack, project, job_id)
    assert all(container.is_healthy() for container in stack.containers)


def test_the_web_process_killed_during_saves(stack, admin, project):
    admin.finished(admin.import_lines(project, LINES[:500]))
    (web,) = stack.named("web")
    with annotating(stack, project) as people:
        people.wait_for_saves(10)
        # First the one that is replaced from within, then the whole service.
        (second,) = psutil.Process(web.process.pid).children()
        second.send_signal(signal.SIGKILL)
        people.wait_for_saves(10)
        wait_for(lambda: set(psutil.Process(web.process.pid).children()) - {second})
        (second,) = psutil.Process(web.process.pid).children()
        web.kill()
        wait_for(lambda: not second.is_running() or second.status() == psutil.STATUS_ZOMBIE)
        web.start()
        people.wait_for_saves(10)
    assert people.failures


def test_a_message_delivered_twice(stack, admin, project):
    with Celery(
        broker=stack.named("web")[0].environment()["CELERY_BROKER_URL"], set_as_current=False
    ) as sender:
        job_id = admin.import_lines(project, LINES[:600])

        def deliver_again():
            sender.send_task(WAKE_TASK, ["cpu"], queue="cpu", task_id="the-same-message")
            return job_field(stack, job_id, "finished_at")

        wait_for(deliver_again)
        deliver_again()
    assert_imported_once(stack, project, job_id, LINES[:600])
    assert job_field(stack, job_id, "attempt") == 1


def test_the_scheduler_deletes_what_has_expired_and_stops_cleanly(stack, admin):
    batch = admin.upload("batches", "lista.txt", LINES[0].encode())
    (job_id,) = stack.query("SELECT job_id FROM batches_batch WHERE id = %s", batch["id"])[0]
    admin.finished(job_id)
    stack.query("UPDATE jobs_job SET finished_at = now() - interval '8 days' WHERE id = %s", job_id)
    stack.query(
        "INSERT INTO django_session VALUES ('old', '', 'yesterday'), ('new', '', 'tomorrow'::timestamp + '1 day')"
    )
    (scheduler,) = stack.named("scheduler")
    scheduler.process.terminate()
    assert scheduler.process.wait(20) == 0
    scheduler.start()
    wait_for(lambda: stack.query("SELECT session_key FROM django_session") == [("new",)])
    wait_for(lambda: not stack.query("SELECT 1 FROM batches_batch"))
