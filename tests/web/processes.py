"""Real servers and workers, each in its own process."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest

pytest_plugins = ["tests.web.servers"]

ROOT = Path(__file__).parents[2]
REFMINE = (sys.executable, "-m", "refmine")


def wait_for(condition, seconds=60, pause=0.05):
    """The condition's first true value. The time-out is generous: it is no measure of speed."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(pause)
    return value


def wait_for_job(job, condition=lambda job: not job.is_active, seconds=60):
    def reached():
        job.refresh_from_db()
        return condition(job)

    wait_for(reached, seconds)
    return job


def site_environment(data_dir, **variables):
    """For a site of its own, whatever the developer's shell has set."""
    ours = ("REFMINE_", "DJANGO_", "DATABASE_URL", "CELERY_", "EMAIL_URL")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    own = {"REFMINE_DATA_DIR": str(data_dir), "REFMINE_DEMO_TRAINING": "0"}
    own |= {"REFMINE_WEB_PROCESSES": "1", "REFMINE_FIRST_COMPARISON": "0"}
    return inherited | own | variables


def run_refmine(data_dir, *arguments, **variables):
    env = site_environment(data_dir, **variables)
    return subprocess.run(
        [*REFMINE, *arguments], env=env, capture_output=True, text=True, timeout=120
    )


def stop(process):
    process.terminate()
    try:
        return process.wait(20)
    finally:
        process.kill()


class Server:
    """`refmine serve` on a free port."""

    def __init__(self, data_dir, log, *arguments, **variables):
        self.data_dir, self._log, self._variables = data_dir, log, variables
        with log.open("w") as output:
            self.process = subprocess.Popen(
                [*REFMINE, "serve", "--port=0", *arguments],
                env=site_environment(data_dir, **variables),
                stdout=output,
                stderr=subprocess.STDOUT,
            )

    def wait_until_ready(self):
        wait_for(lambda: "Ctrl+C" in self.output or self.process.poll() is not None, 180)
        assert self.process.poll() is None, self.output
        self.url = re.search(r"running at (\S+)", self.output)[1]
        link = re.search(r"\S+/setup/\S+", self.output)
        self.setup_link = link and link[0]
        return self

    @property
    def output(self):
        return self._log.read_text()

    def manage(self, *arguments):
        finished = run_refmine(self.data_dir, "manage", *arguments, **self._variables)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout.strip()

    def stop(self):
        return stop(self.process)


@pytest.fixture
def serve(tmp_path):
    """serve(*flags, **environment): a real `refmine serve`. A test's calls share a data folder."""
    servers = []

    def start(*arguments, **variables):
        log = tmp_path / f"serve-{len(servers)}.log"
        servers.append(Server(tmp_path / "data", log, *arguments, **variables))
        return servers[-1].wait_until_ready()

    yield start
    for server in servers:
        server.stop()
        print(server.output)


def shared_database():
    """The variables with which another process uses the test's database and broker."""
    from django.conf import settings
    from django.db import connection

    database = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        url = f"sqlite:///{database}"
    else:
        url = urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{database}").geturl()
    return {"DATABASE_URL": url, "CELERY_BROKER_URL": settings.BROKER_URL}


@pytest.fixture
def start_worker(transactional_db, settings):
    """start_worker(*flags, **environment): a real Celery worker on the test's database.

    `program` replaces `refmine manage worker`, for tests that bring their own kinds of job.
    """
    site = shared_database()
    workers = []

    def start(*arguments, program=(*REFMINE, "manage", "worker"), **variables):
        env = site_environment(settings.DATA_DIR, **site | variables)
        workers.append(subprocess.Popen([*program, *arguments], env=env, cwd=ROOT))
        return workers[-1]

    yield start
    for worker in workers:
        worker.kill()
        worker.wait()


@pytest.fixture
def run_jobs(db):
    """run_jobs(): run every waiting job here and now, where a test is not about the worker."""
    from annotation.base.jobs.models import Queue
    from annotation.base.jobs.runner import run_waiting_jobs

    def run():
        for queue in Queue:
            run_waiting_jobs(queue)

    return run
