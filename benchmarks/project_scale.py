"""Do next, save, list and search stay quick as a project grows tenfold?

    python benchmarks/project_scale.py [--size 200000] [--requests 200]

Requests pass through the whole of Django, in this process, with the shipped model, on a new
SQLite database or on the one in DATABASE_URL. It exits with 1 if a target is missed.
"""

import argparse
import gc
import os
import re
import statistics
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib.resources import files
from itertools import islice
from random import Random
from typing import Any, NamedTuple

import refmine
from refmine.site import startup

LIMIT_MS = 100
MAX_RATIO = 2
TARGETS = ("next", "save", "list", "search", "list page", "search page")
QUERIES = ["de", "escuela", "revista 2018", "bibliot", "saude", "vol", "night work", "zzzzqq"]
_WARM_UP = 5


class Times(NamedTuple):
    """The 95th percentiles, in milliseconds."""

    wall: float
    cpu: float


def invented_references(random: Random) -> Iterator[refmine.Reference]:
    """The demo's references without end, with other numbers and a new first name each time."""
    demo = files("annotation") / "demo"
    lists = [(demo / f"{code}.txt").read_text("utf-8") for code in ("es", "pt", "en", "fr")]
    seeds = refmine.parse("".join(lists).splitlines())
    while True:
        seed = random.choice(seeds)
        text = re.sub(r"\d\b", lambda _: random.choice("0123456789"), seed.text)
        text = re.sub(
            r"(?<=\w)\w{4}", lambda _: "".join(random.choices("aeioulmnrst", k=4)), text, count=1
        )
        yield replace(seed, text=text, confidence=random.random() ** 0.3)


class Bench:
    def __init__(self) -> None:
        from django.contrib.auth.models import User
        from django.test import Client

        from annotation.core.projects.services import create_project

        self.random = Random(1)
        self.references = invented_references(self.random)
        self.user = User.objects.create_user(f"bench-{uuid.uuid4().hex[:8]}")
        self.project = create_project(self.user, name="Benchmark", double_share=10)
        self.client = Client(SERVER_NAME="localhost")
        self.client.force_login(self.user)
        self.page = f"/projects/{self.project.pk}"
        self.api = f"/api/v1{self.page}"
        self.leased: list[dict[str, Any]] = []

    def grow(self, count: int) -> None:
        """Half in one large file, half in articles of 50, a third of which await review."""
        from annotation.features.imports.services import add_references

        for index, size in enumerate([count // 2, *[50] * (count // 100)]):
            some = islice(self.references, size)
            options = {"name": f"{index}.txt", "model_name": "bench", "for_review": index % 3 == 1}
            add_references(self.project, some, **options)
        places = list(self.project.entries.values_list("place", "document"))
        self.samples = self.random.sample(places, min(1_000, len(places)))

    def requests(self) -> dict[str, Callable[[], object]]:
        def listing(base: str, query: Callable[[], dict[str, Any]]) -> Callable[[], object]:
            return lambda: self.get(f"{base}/references", **query())

        choose = self.random.choice
        return {
            "next": self.next,
            "save": self.save,
            "list": listing(self.api, self.anywhere),
            "search": listing(self.api, lambda: {"search": choose(QUERIES)}),
            "list page": listing(self.page, self.anywhere),
            "search page": listing(self.page, lambda: {"search": choose(QUERIES)}),
            "next to review": lambda: self.next(mode="review", keep=False),
            "next in a document": lambda: self.next(document=choose(self.samples)[1], keep=False),
            # Filters that match nothing are the dearest: no page fills early.
            "list, no confidence matches": listing(self.api, lambda: {"max_confidence": 0}),
            "search, no status matches": listing(
                self.api, lambda: {"search": "escuela", "status": "flagged"}
            ),
        }

    def anywhere(self) -> dict[str, Any]:
        place, document = self.random.choice(self.samples)
        filters = [{}, {"status": "annotated"}, {"language": "fr"}, {"min_confidence": 0.98}]
        filters += [{"document": document, "after": 0}, {"person": self.user.pk, "after": 0}]
        return {"after": place, **self.random.choice(filters)}

    def next(self, *, keep: bool = True, **options: Any) -> None:
        results = self.post("queue/next", **options)["results"]
        if keep:
            self.leased += results

    def save(self) -> None:
        reference = self.leased.pop()
        ticket = {"version": reference["version"], "save_id": uuid.uuid4().hex}
        path = f"references/{reference['id']}/save"
        self.post(path, **ticket, action="accept", spans=reference["spans"][1:])

    def get(self, url: str, **query: Any) -> None:
        if (response := self.client.get(url, query)).status_code != 200:
            raise RuntimeError(response.text)

    def post(self, path: str, **body: Any) -> Any:
        response = self.client.post(f"{self.api}/{path}", body, "application/json")
        if response.status_code != 200:
            raise RuntimeError(response.text)
        return response.json()

    def measure(self, count: int) -> dict[str, Times]:
        from annotation.core.references.models import Claim

        requests = self.requests()
        times: dict[str, list[Times]] = {name: [] for name in requests}
        # The benchmark's own heap is no part of a server's.
        gc.collect()
        gc.freeze()
        for _ in range(_WARM_UP + count):
            for name, request in requests.items():
                wall, cpu = time.perf_counter(), time.process_time()
                request()
                times[name].append(Times(time.perf_counter() - wall, time.process_time() - cpu))
            Claim.objects.filter(user=self.user).delete()
        return {
            name: Times(*(1000 * p95(each) for each in zip(*rows[_WARM_UP:], strict=True)))
            for name, rows in times.items()
        }


def p95(values: tuple[float, ...]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


def report(size: int, small: dict[str, Times], large: dict[str, Times]) -> bool:
    print(f"{'95th percentile, ms':30}{size // 10:>16,}{size:>16,}{'ratio':>16}")
    print(f"{'':30}" + f"{'wall':>9}{'CPU':>7}" * 3)
    is_met = True
    for name, before in small.items():
        after = large[name]
        ratio = Times(after.wall / before.wall, after.cpu / before.cpu)
        is_missed = name in TARGETS and (after.wall >= LIMIT_MS or ratio.wall > MAX_RATIO)
        is_met &= not is_missed
        cells = "".join(f"{wall:9.1f}{cpu:7.1f}" for wall, cpu in (before, after, ratio))
        print(f"{name:30}{cells}{'  missed' * is_missed}")
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=200_000)
    parser.add_argument("--requests", type=int, default=200)
    parser.add_argument("--data-dir", help="Keep the site here, to look at it afterwards.")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["REFMINE_DATA_DIR"] = options.data_dir or folder
        startup.start_django()
        startup.migrate()
        bench, results = Bench(), []
        for count in (options.size // 10, options.size - options.size // 10):
            bench.grow(count)
            results.append(bench.measure(options.requests))
    return 0 if report(options.size, *results) else 1


if __name__ == "__main__":
    sys.exit(main())
