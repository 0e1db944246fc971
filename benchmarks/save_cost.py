"""What does a lease with a save cost, here and in another checkout?

    python benchmarks/save_cost.py OTHER_CHECKOUT [--rounds 10] [--saves 40]

Each checkout answers the editor's requests in a process and a SQLite database of its own, and they
take turns. It exits with 1 if this checkout takes over 1.25 times the CPU time of the other.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Any

LIMIT = 1.25
TEXT = "Vega, M., & Soto, R. ({}). Lagos del altiplano, parte {}. Revista Andina, 12(3), 45-67."


def answer(references: int) -> None:
    """For each number on standard input, make that many saves and print the cost of one.

    It uses only the API, so that it runs against any release.
    """
    import django

    django.setup()
    from celery import current_app
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.test import Client

    call_command("migrate", verbosity=0)
    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create_superuser("admin"))

    def post(path: str, **body: Any) -> Any:
        reply = client.post(f"/api/v1/{path}", body, content_type="application/json")
        if reply.status_code >= 300:
            raise RuntimeError(reply.content)
        return reply.json()

    project = f"projects/{post('projects', name='Costs')['id']}"
    for first in range(0, references, 20):
        lines = [TEXT.format(1900 + number % 120, number) for number in range(first, first + 20)]
        post(f"{project}/documents", text="\n".join(lines), split="lines")
    # What a worker would do, by the name that every release gives the task.
    current_app.tasks["refmine.wake"]("cpu")
    ahead = post(f"{project}/queue/next", count=4)["results"]
    for line in sys.stdin:
        started = time.process_time()
        for _ in range(int(line)):
            reference = ahead.pop(0)
            body = {"version": reference["version"], "save_id": uuid.uuid4().hex}
            path = f"{project}/references/{reference['id']}/save"
            post(path, action="accept", spans=reference["spans"][1:], **body)
            held = [each["id"] for each in ahead]
            ahead += post(f"{project}/queue/next", exclude=held)["results"]
        print(1000 * (time.process_time() - started) / int(line), flush=True)


def start(checkout: Path, references: int, stack: ExitStack) -> Any:
    folder = stack.enter_context(tempfile.TemporaryDirectory())
    env = os.environ | {
        "PYTHONPATH": str(checkout.resolve()),
        "DJANGO_SETTINGS_MODULE": "refmine.site.settings",
        "REFMINE_DATA_DIR": folder,
    }
    command = [sys.executable, __file__, "-", f"--answer={references}"]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return stack.enter_context(subprocess.Popen(command, env=env, cwd=folder, **pipes))


def cost(process: Any, saves: int) -> float:
    print(saves, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path)
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--saves", type=int, default=40, help="In each round.")
    parser.add_argument("--answer", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.answer:
        answer(options.answer)
        return 0
    # The first round fills the caches, and is left out.
    rounds, checkouts = options.rounds + 1, (Path(__file__).parents[1], options.other)
    with ExitStack() as stack:
        processes = [start(each, rounds * options.saves + 4, stack) for each in checkouts]
        costs = [[cost(each, options.saves) for each in processes] for _ in range(rounds)][1:]
    here, there = (median(column) for column in zip(*costs, strict=True))
    ratio = median(ours / theirs for ours, theirs in costs)
    print(f"Here {here:.1f} ms, there {there:.1f} ms of CPU time: {ratio:.2f} times")
    return int(ratio > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
