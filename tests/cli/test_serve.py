import json
import signal
import socket
import sqlite3
import stat
from contextlib import closing, suppress
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import psutil
import pytest

from tests.web.processes import run_refmine, wait_for

ADD_JOBS = """
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import wake
for queue in ("cpu", "gpu"):
    wake(Job.objects.create(kind="unheard-of", queue=queue).queue)
"""


def fetch(url, body=None, **headers):
    try:
        with urlopen(Request(url, body, headers), timeout=60) as response:
            return response.status, response.read()
    except HTTPError as error:
        return error.code, error.read()


def query(server, sql):
    with closing(sqlite3.connect(server.data_dir / "refmine.sqlite3")) as database:
        return database.execute(sql).fetchall()


def workers_of(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def test_a_fresh_site_answers_runs_both_queues_and_stops_cleanly(serve):
    server = serve()
    assert fetch(f"{server.url}/healthz") == (200, b'{"status": "ok"}')
    assert fetch(f"{server.url}/static/css/tokens.css")[0] == 200
    assert fetch(f"{server.url}/api/v1/schema", Host="other.example")[0] == 400
    status, body = fetch(f"{server.url}/api/v1/parse", b" " * 6_000_000)
    assert (status, "5 MB" in json.loads(body)["detail"]) == (413, True)
    assert stat.S_IMODE((server.data_dir / "secret_key").stat().st_mode) == 0o600
    assert query(server, "PRAGMA journal_mode") == [("wal",)]
    assert query(server, "SELECT * FROM auth_user") == []

    server.manage("shell", "-c", ADD_JOBS)
    ran = "SELECT DISTINCT worker FROM jobs_job WHERE error LIKE '%no job named unheard-of%'"
    wait_for(lambda: len(query(server, ran)) == 2)

    workers = workers_of(server)
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(20) == 0
    assert len(workers) == 2
    assert not any(map(is_alive, workers))
    assert "Traceback" not in server.output


def test_a_dead_worker_is_replaced_and_none_outlives_a_killed_server(serve):
    server = serve()
    victim = workers_of(server)[0]
    victim.kill()
    wait_for(lambda: len([worker for worker in workers_of(server) if worker != victim]) == 2)
    workers = workers_of(server)
    server.process.kill()
    wait_for(lambda: not any(map(is_alive, workers)))


def test_a_restart_keeps_the_key_and_replaces_the_one_time_link(serve):
    first = serve("--no-workers")
    key = (first.data_dir / "secret_key").read_text()
    assert first.stop() == 0
    second = serve("--no-workers")
    assert (second.data_dir / "secret_key").read_text() == key
    assert fetch(first.setup_link.replace(first.url, second.url))[0] == 404
    assert fetch(second.setup_link)[0] == 200


def test_a_busy_port_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        finished = run_refmine(tmp_path, "serve", f"--port={port}")
    assert finished.returncode == 1
    assert finished.stderr.startswith(f"refmine: port {port} on 127.0.0.1 is already in use")


def test_an_unusable_data_folder_is_explained(tmp_path):
    (tmp_path / "file").touch()
    finished = run_refmine(tmp_path, "serve", "--port=0", f"--data-dir={tmp_path}/file/data")
    assert finished.returncode == 1
    assert finished.stderr.startswith(f"refmine: cannot write to the data folder {tmp_path}/file")


def test_a_damaged_database_is_explained(tmp_path):
    (tmp_path / "refmine.sqlite3").write_text("not a database" * 100)
    finished = run_refmine(tmp_path, "serve", "--port=0")
    assert finished.returncode == 1
    assert finished.stderr.startswith("refmine: cannot use the database")


@pytest.mark.parametrize(
    ("host", "public_url", "names"),
    [
        ("192.0.2.7", "", ["192.0.2.7"]),
        ("2001:db8::7", "", ["[2001:db8::7]"]),
        ("0.0.0.0", "", ["*"]),
        ("0.0.0.0", "https://references.example.org", []),
    ],
)
def test_the_site_answers_to_the_address_it_listens_on(monkeypatch, host, public_url, names):
    from refmine.site.server import allowed_hosts

    monkeypatch.setenv("REFMINE_PUBLIC_URL", public_url)
    assert allowed_hosts(host) == names
