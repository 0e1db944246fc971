import json
import logging

import pytest

from annotation.base.jobs.services import enqueue
from annotation.base.logs import JsonFormatter, PlainFormatter, without_secrets
from annotation.core.projects import services
from tests.annotation.jobs.sample_kinds import misbehave


@pytest.fixture
def lines(caplog, db):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_a_request_is_one_line_with_its_id(lines, api_for, ana):
    response = api_for(ana).get("/api/v1/me?search=private")
    (line,) = lines()
    assert line["request_id"] == response["X-Request-ID"]
    assert (line["path"], line["route"], line["status"], line["user_id"]) == (
        "/api/v1/me",
        "api:me",
        200,
        ana.pk,
    )


def test_a_proxys_id_is_kept_if_it_is_one(client, db):
    assert (
        client.get("/login", headers={"X-Request-ID": "edge-12345"})["X-Request-ID"] == "edge-12345"
    )
    assert " " not in client.get("/login", headers={"X-Request-ID": "a b ERROR c"})["X-Request-ID"]


def test_a_fault_on_a_one_time_link_is_logged_without_the_link(lines, client, monkeypatch):
    monkeypatch.setattr(services, "find_invitation", None)
    client.raise_request_exception, secret = False, "Zq" * 12
    response = client.get(f"/join/{secret}")
    fault, request = lines()
    assert "TypeError" in fault["exception"]
    assert fault["request_id"] == request["request_id"] == response["X-Request-ID"]
    assert secret not in str(lines())


def test_a_jobs_lines_carry_its_id(lines, run_jobs):
    job = enqueue(misbehave.bind(how="bug"))
    run_jobs()
    assert {line.get("job_id") for line in lines() if line["level"] == "ERROR"} == {str(job.pk)}


@pytest.mark.parametrize(
    "text",
    [
        "/setup/abc{}",
        "/join/a_b-{}",
        "/password/MQ/cx1-{}",
        "Token rm_0123456789{}",
        "Bearer {}",
        "redis://:{}@broker:6379/0",
        "postgres://refmine:p@{}@db/refmine",
        "/oidc/callback?code={0}&state={0}",
    ],
)
def test_secrets_are_hidden_wherever_they_stand(text):
    cleaned = without_secrets(f"at {text.format('5ec2e75ec2e7')} today")
    assert "5ec2e7" not in cleaned
    assert cleaned.endswith(" today")


def test_plain_lines_hide_them_too_and_cannot_be_forged():
    record = logging.makeLogRecord({"msg": "GET /setup/abc\n2030 ERROR forged"})
    assert PlainFormatter().format(record).endswith("/setup/[hidden]\n  2030 ERROR forged")
