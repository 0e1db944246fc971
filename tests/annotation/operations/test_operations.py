import json
import socket
import threading
from datetime import timedelta

import pytest
import requests
from celery import current_app
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from kombu import Connection
from prometheus_client.parser import text_string_to_metric_families

from annotation.base.jobs.models import Job
from annotation.operations import probes
from annotation.operations.models import Worker
from tests.web.browser import sign_in
from tests.web.processes import stop, wait_for
from tests.web.servers import free_port

pytestmark = pytest.mark.django_db


def database_down():
    def refuse(*_):
        raise OperationalError("connection refused")

    return connection.execute_wrapper(refuse)


def test_without_its_database_the_site_is_alive_but_not_ready(client, api_for, ana):
    assert client.get("/readyz").json() == {"status": "ok", "database": "ok", "broker": "ok"}
    api = api_for(ana)
    api.raise_request_exception = False
    with database_down():
        assert (client.get("/healthz").status_code, client.get("/readyz").status_code) == (200, 503)
        refusal = api.get("/api/v1/me")
    assert (refusal.status_code, refusal["Retry-After"]) == (503, "5")


def test_it_is_not_ready_until_it_is_migrated(client, monkeypatch):
    monkeypatch.setattr(probes, "_migrated", threading.Event())
    MigrationRecorder(connection).migration_qs.filter(app="operations").delete()
    response = client.get("/readyz")
    assert (response.status_code, response.json()["database"]) == (503, "not migrated")


def test_without_its_broker_it_is_degraded_but_serves(client, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"redis://127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setattr(current_app, "connection_for_write", lambda: Connection(url))
        response = client.get("/readyz")
    assert (response.status_code, response.json()["status"]) == (200, "degraded")


def test_metrics_are_off_until_there_is_a_token_and_then_need_it(client, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "scrape"
    assert client.get("/metrics", headers={"Authorization": "Bearer ñ"}).status_code == 401


def samples(text):
    return {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_a_site_behind_tls_with_two_processes_redirects_counts_and_logs(serve):
    port = free_port()
    site = serve(
        f"--port={port}",
        "--no-workers",
        "--processes=2",
        REFMINE_PUBLIC_URL="https://references.example.org",
        REFMINE_METRICS_TOKEN="scrape",
        REFMINE_LOG_FORMAT="json",
    )

    def get(path, **headers):
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        return requests.get(
            f"http://127.0.0.1:{port}{path}", headers=headers, allow_redirects=False
        )

    assert get("/readyz", Host="web:8000").status_code == 200
    assert get("/login").headers["Location"] == "https://references.example.org/login"
    for _ in range(20):
        page = get("/login", X_Forwarded_Proto="https", X_Forwarded_For="192.0.2.1")
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert "Secure" in page.headers["Set-Cookie"]
    for _ in range(3):
        found = samples(get("/metrics", Authorization="Bearer scrape").text)
        assert found["refmine_http_requests_total", "GET", "accounts:sign-in", "200"] == 20
    assert (found["refmine_database_up",], found["refmine_workers", "cpu"]) == (1, 0)
    last = json.loads(site.output.splitlines()[-1])
    assert (last["request_id"], last["address"]) == (page.headers["X-Request-ID"], "192.0.2.1")


def test_a_worker_is_listed_while_it_lives(start_worker, api_for, site_admin):
    api = api_for(site_admin)

    def state():
        return api.get("/api/v1/operations").json()

    worker = start_worker(
        "--queue=gpu", "--concurrency=1", REFMINE_JOB_LEASE_SECONDS="2", CUDA_VISIBLE_DEVICES=""
    )
    (listed,) = wait_for(lambda: state()["workers"])
    assert (listed["name"], listed["queues"], listed["concurrency"]) == (
        f"{socket.gethostname()}:{worker.pid}",
        ["gpu"],
        1,
    )
    assert (listed["device"], bool(listed["device_problem"])) == ("CPU", True)
    wait_for(lambda: state()["workers"][0]["seen_at"] > listed["seen_at"])
    assert [queue["workers"] for queue in state()["queues"]] == [0, 1]
    stop(worker)
    assert state()["workers"] == []


def test_an_admin_sees_a_dead_worker_and_runs_a_failed_job_again(
    live_server, site_admin, page, check_accessibility
):
    earlier = timezone.now() - timedelta(minutes=5)
    times = dict.fromkeys(("started_at", "seen_at", "expected_by"), earlier)
    Worker.objects.create(name="cpu-2:41", queues=["cpu"], concurrency=2, version="0.1.0", **times)
    Job.objects.create(kind="any", queue="cpu")
    job = Job.objects.create(kind="any", queue="cpu", status="failed", error="The disk is full.")
    sign_in(page, live_server.url, "root")
    page.get_by_text("Administration").click()
    page.get_by_role("link", name="Operations").click()
    for text in ("Not answering", "Longest wait", "The disk is full."):
        page.get_by_text(text).wait_for()
    check_accessibility(page)
    page.get_by_role("button", name="Run again").click()
    page.wait_for_url(f"**/jobs/{job.pk}")
    assert Job.objects.filter(status="queued").count() == 2
    page.goto(f"{live_server.url}/operations/audit")
    page.get_by_text("jobs:retry").wait_for()
    check_accessibility(page)
