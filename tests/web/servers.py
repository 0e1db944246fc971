"""PostgreSQL and Redis, each on a free port of the loopback address."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import uuid
from pathlib import Path

import psycopg
import pytest

from tests.web.processes import stop, wait_for


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def program(name):
    """Debian keeps PostgreSQL's server programs off the PATH, and others off a user's."""
    debians = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    if (
        found := debians[-1]
        if debians
        else shutil.which(name) or shutil.which(name, path="/usr/sbin")
    ):
        return str(found)
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")


class Postgres:
    """`durable=False` spares the disk. Such a server still survives being killed."""

    def __init__(self, *options, user="refmine", password="for-tests", durable=False):
        self.port, self._login = free_port(), f"{user}:{password}"
        self._folder = Path(tempfile.mkdtemp(prefix="refmine-postgres-"))
        # It refuses to run as root.
        self._as = {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}
        (self._folder / "password").write_text(password)
        for path in (self._folder, self._folder / "password") if self._as else ():
            shutil.chown(path, "nobody")
        login = [f"--username={user}", "--pwfile=password", "--auth=scram-sha-256"]
        locale = ["--encoding=UTF8", "--locale=C.UTF-8"]
        assert self._run("initdb", "--pgdata=data", "--no-sync", *login, *locale).wait() == 0, (
            self.log
        )
        self._options = [*options, "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self._options += [] if durable else ["-c", "fsync=off"]
        self.start()

    @property
    def log(self):
        return (self._folder / "log").read_text()

    def start(self):
        self._process = self._run("postgres", "-D", "data", *self._options)
        wait_for(self._is_ready)

    def crash(self):
        """No checkpoint and no goodbye to its clients: the next start recovers from the log."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    def url(self, database):
        return f"postgres://{self._login}@127.0.0.1:{self.port}/{database}"

    def query(self, database, sql, *values):
        with psycopg.connect(self.url(database), autocommit=True) as connection:
            cursor = connection.execute(sql, values or None)
            return cursor.fetchall() if cursor.description else None

    def new_database(self, name=None):
        name = name or f"site_{uuid.uuid4().hex}"
        self.query("postgres", f"CREATE DATABASE {name}")
        return self.url(name)

    def close(self):
        self.crash()
        shutil.rmtree(self._folder)

    def _is_ready(self):
        assert self._process.poll() is None, self.log
        try:
            return self.query("postgres", "SELECT 1")
        except psycopg.OperationalError:
            return False

    def _run(self, name, *arguments):
        with (self._folder / "log").open("a") as log:
            command = [program(name), *arguments]
            return subprocess.Popen(command, cwd=self._folder, stdout=log, stderr=log, **self._as)


class Redis:
    def __init__(self, *options):
        self.port, self._options = free_port(), options or ("--save", "")
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self._folder = tempfile.mkdtemp(prefix="refmine-redis-")
        self.start()

    def start(self):
        address = ("--bind", "127.0.0.1", "--port", str(self.port))
        command = [program("redis-server"), *self._options, *address]
        self._process = subprocess.Popen(command, cwd=self._folder, stdout=subprocess.DEVNULL)
        wait_for(lambda: is_listening(self.port))

    def crash(self):
        self._process.kill()
        self._process.wait()

    def close(self):
        stop(self._process)
        shutil.rmtree(self._folder)


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="session")
def postgres():
    """A server for the whole session. `postgres.new_database()` gives an empty database's URL."""
    server = Postgres()
    yield server
    server.close()


@pytest.fixture
def redis_server():
    server = Redis()
    yield server
    server.close()
