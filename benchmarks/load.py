"""Do saves stay quick and safe beside a large import, exports and another user's batches?

    python benchmarks/load.py [--annotators 50] [--batch 100000] [--rate-batch 10000]

It starts real sites on loopback, embedded and then on PostgreSQL and Redis, and prints the table
of docs/sizing.md. It needs the `dev` extra and an idle machine, and exits with 1 on a miss.
"""

import argparse
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from http.client import HTTPException
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any
from urllib.request import urlopen

# The tests have the servers and the client.
sys.path.insert(0, str(Path(__file__).parents[1]))

import psutil
from project_scale import invented_references, p95

from refmine.site.priority import NICENESS, lower_priority
from tests.deployment.client import ADD_PEOPLE, Client, RefusedError
from tests.deployment.compose import SECRETS, read_services
from tests.web.processes import REFMINE, Server, site_environment, stop, wait_for
from tests.web.servers import Postgres, Redis

LIMIT_MS = 250
#: The longest that a small import may wait to start, in seconds.
LONGEST_WAIT = 2
EXPORTS, BATCHES = 8, 5
SAVE_EVERY = 2
#: References that the editor keeps leased beyond the one on show.
AHEAD = 3
MODES = ("Embedded", "PostgreSQL")


@dataclass
class Site:
    server: Server
    variables: dict[str, str]
    admin: Client
    #: The annotators', and that of one who only sends batches.
    tokens: list[str]
    batcher: str
    query: Callable[[str], list[Any]]


@dataclass
class Log:
    """Times are in milliseconds, from when a request was due: being late counts."""

    saves: list[float] = field(default_factory=list)
    nexts: list[float] = field(default_factory=list)
    healths: list[float] = field(default_factory=list)
    #: From the sending of a small import until its job started.
    waits: list[float] = field(default_factory=list)
    exports: int = 0
    acknowledged: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


@contextmanager
def running_site(mode: str, annotators: int) -> Iterator[Site]:
    """A web server as `refmine serve` starts it. Its workers are started apart, to be counted."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        variables, query = (_embedded if mode == "Embedded" else _servers)(stack, folder)
        flags = ("--no-workers", "--processes=2")
        server = Server(folder / "data", folder / "log", *flags, **variables)
        stack.callback(server.stop)
        server.wait_until_ready()
        script = ADD_PEOPLE.format(annotators=annotators + 1)
        admin, *tokens, batcher = server.manage("shell", "-v0", "-c", script).split()
        yield Site(server, variables, Client(server.url, admin), tokens, batcher, query)
        print(*server.output.partition("Ctrl+C to stop.")[2].splitlines()[:20], file=sys.stderr)


def _embedded(stack: ExitStack, folder: Path) -> tuple[Any, ...]:
    def query(sql: str) -> list[Any]:
        with closing(sqlite3.connect(folder / "data" / "refmine.sqlite3", timeout=30)) as database:
            return database.execute(sql).fetchall()

    return {}, query


def _servers(stack: ExitStack, folder: Path) -> tuple[Any, ...]:
    _postgres, *options = read_services(dict.fromkeys(SECRETS, "unused"))["postgres"]["command"]
    postgres = stack.enter_context(closing(Postgres(*options, durable=True)))
    redis = stack.enter_context(closing(Redis()))

    def query(sql: str) -> list[Any]:
        return postgres.query("load", sql)

    urls = {"DATABASE_URL": postgres.new_database("load"), "CELERY_BROKER_URL": redis.url}
    return urls, query


def start_worker(site: Site, stack: ExitStack) -> None:
    """As `refmine serve` starts its own, priority included. It returns once the worker is up."""
    (alive := site.server.data_dir / "alive").unlink(missing_ok=True)
    command = [*REFMINE, "manage", "worker", "--queue=cpu"]
    # With this lease no worker sweeps again, so only the new one can show life.
    env = site_environment(site.server.data_dir, REFMINE_JOB_LEASE_SECONDS="3600", **site.variables)
    worker = subprocess.Popen(command, env=env, stdout=subprocess.DEVNULL, start_new_session=True)
    stack.callback(stop, worker)
    lower_priority(worker.pid, NICENESS["cpu"])
    wait_for(alive.exists)


def rate(job: dict[str, Any]) -> float:
    """References a second, from the start of the job, which reads the file, to its end."""
    if job["status"] != "succeeded":
        raise RuntimeError(job["error"])
    started, finished = (
        datetime.fromisoformat(job[name]) for name in ("started_at", "finished_at")
    )
    return job["result"]["references"] / (finished - started).total_seconds()


def annotate(
    client: Client, project: str, log: Log, ready: threading.Barrier, ended: threading.Event
) -> None:
    """As the editor does: save a corrected reference, then lease one more."""
    try:
        ahead = client.post(f"{project}/queue/next", count=AHEAD + 1)["results"]
    finally:
        ready.wait()
    random = Random(ahead[0]["id"])
    beat = time.monotonic() + random.uniform(0, SAVE_EVERY)
    # People do not keep in step, so each save strays from its beat and some collide.
    while not ended.wait((due := beat + random.uniform(0, 0.5)) - time.monotonic()):
        beat += SAVE_EVERY
        try:
            reference, save_id = ahead.pop(0), uuid.uuid4().hex
            ticket = {"version": reference["version"], "save_id": save_id}
            path = f"{project}/references/{reference['id']}/save"
            client.post(path, action="accept", spans=reference["spans"][1:], **ticket)
            log.saves.append(1000 * ((saved := time.monotonic()) - due))
            log.acknowledged.append(save_id)
            held = [each["id"] for each in ahead]
            ahead += client.post(f"{project}/queue/next", exclude=held)["results"]
            log.nexts.append(1000 * (time.monotonic() - saved))
        except (OSError, HTTPException, RefusedError, IndexError) as error:
            log.errors.append(repr(error))


def export(client: Client, path: str, count: int, log: Log, ended: threading.Event) -> None:
    """One download after another. The last is read to its end too."""
    while not ended.is_set():
        try:
            if (found := client.send("GET", path).count(b"\n")) != count:
                log.errors.append(f"an export has {found} references of {count}")
            log.exports += 1
        except (OSError, HTTPException, RefusedError) as error:
            log.errors.append(repr(error))
            ended.wait(1)


def send_batches(client: Client, lines: list[str], ended: threading.Event) -> None:
    """It keeps a backlog for as long as the load lasts."""
    content, active = "\n".join(lines).encode(), []
    while not ended.wait(2):
        active = [path for path in active if client.get(path)["status"] in ("queued", "running")]
        while len(active) < BATCHES:
            active.append(
                "batches/{id}".format(
                    **client.upload("batches", "lote.txt", content, split="lines")
                )
            )
    for path in active:
        client.send("DELETE", path)


def import_a_little(client: Client, lines: list[str], log: Log, ended: threading.Event) -> None:
    project = client.new_project()
    while not ended.wait(5):
        sent = time.time()
        job = client.finished(client.import_lines(project, lines), pause=0.5)
        log.waits.append(1000 * (datetime.fromisoformat(job["started_at"]).timestamp() - sent))
        sent = time.time()
        urlopen(f"{client.url}/healthz").close()
        log.healths.append(1000 * (time.time() - sent))


def under_load(site: Site, project: str, lines: list[str], some: list[str]) -> tuple[Log, float]:
    """People annotate a project for as long as the batch takes to be imported into it.

    Meanwhile its first document, which has `some`, is exported, and another user parses them.
    """
    url, (first,) = site.server.url, site.admin.get(f"{project}/documents")["results"]
    exported = f"{project}/export?document={first['id']}"
    log, ended, ready = Log(), threading.Event(), threading.Barrier(len(site.tokens) + 1)
    clients = [Client(site.server.url, token, keep_alive=True) for token in site.tokens]
    with ThreadPoolExecutor(len(clients) + EXPORTS + 2) as pool:
        people = [pool.submit(annotate, each, project, log, ready, ended) for each in clients]
        try:
            ready.wait()
            for token in site.tokens[:EXPORTS]:
                client = Client(url, token, timeout=3600)
                people.append(pool.submit(export, client, exported, len(some), log, ended))
            people.append(pool.submit(send_batches, Client(url, site.batcher), some, ended))
            people.append(
                pool.submit(import_a_little, Client(url, site.tokens[0]), some[:3], log, ended)
            )
            job = site.admin.finished(site.admin.import_lines(project, lines), 3600, pause=1)
        finally:
            ended.set()
        for person in people:
            person.result()
    return log, rate(job)


def stolen_share(before: Any, after: Any) -> float:
    """A virtual machine whose host is busy has less than its two cores."""
    return (getattr(after, "steal", 0) - getattr(before, "steal", 0)) / (sum(after) - sum(before))


def measure(
    mode: str, options: argparse.Namespace, lines: list[str]
) -> tuple[dict[str, str], bool]:
    with running_site(mode, options.annotators) as site, ExitStack() as workers:
        admin, some = site.admin, lines[: options.rate_batch]
        project = admin.new_project(options.annotators)
        start_worker(site, workers)
        alone = rate(admin.finished(admin.import_lines(project, some), 3600, pause=1))
        before = psutil.cpu_times()
        log, beside = under_load(site, project, lines, some)
        stolen = stolen_share(before, psutil.cpu_times())
        start_worker(site, workers)
        shared = rate(admin.finished(admin.import_lines(project, some), 3600, pause=1))
        stored = Counter(row[0] for row in site.query("SELECT save_id FROM references_revision"))
        lost = sum(stored[save_id] != 1 for save_id in log.acknowledged)
        total = admin.get(f"{project}/counts")["total"]
    print(*log.errors[:5], sep="\n", file=sys.stderr)
    miscounted = abs(total - len(lines) - 2 * len(some))
    figures = {
        "Saves": f"{len(log.saves):,}",
        "Errors": f"{len(log.errors)}",
        "Saves lost or doubled": f"{lost}",
        "References lost or doubled": f"{miscounted}",
        "Save, median (ms)": f"{sorted(log.saves)[len(log.saves) // 2]:.0f}",
        "Save, 95th percentile (ms)": f"{p95(tuple(log.saves)):.0f}",
        "Next reference, 95th percentile (ms)": f"{p95(tuple(log.nexts)):.0f}",
        "Exports finished": f"{log.exports}",
        "`/healthz`, slowest (ms)": f"{max(log.healths):.0f}",
        "A small import's wait to start, longest (ms)": f"{max(log.waits):.0f}",
        "Batch beside the annotators, one worker (references/s)": f"{beside:,.0f}",
        "Batch alone, one worker (references/s)": f"{alone:,.0f}",
        "Batch alone, two workers (references/s)": f"{shared:,.0f}",
        "CPU time that the host took away meanwhile": f"{stolen:.0%}",
    }
    print(mode, figures, file=sys.stderr)
    slowest = max(p95(tuple(log.saves)), p95(tuple(log.nexts)))
    is_quick = slowest < LIMIT_MS and max(log.waits) < 1000 * LONGEST_WAIT
    return figures, is_quick and not (log.errors or lost or miscounted)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--annotators", type=int, default=50)
    parser.add_argument("--batch", type=int, default=100_000)
    parser.add_argument("--rate-batch", type=int, default=10_000, help="For the rates alone.")
    parser.add_argument("--mode", choices=MODES, action="append")
    options = parser.parse_args()
    lines = [each.text for each in islice(invented_references(Random(1)), options.batch)]
    results = {mode: measure(mode, options, lines) for mode in options.mode or MODES}
    columns = [figures for figures, _is_met in results.values()]
    print(f"| | {' | '.join(results)} |\n|---|{'---:|' * len(results)}")
    for name in columns[0]:
        print(f"| {name} | {' | '.join(column[name] for column in columns)} |")
    missed = [mode for mode, (_figures, is_met) in results.items() if not is_met]
    print(f"\nMissed: {', '.join(missed)}" if missed else "\nThe targets are met.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
