"""`refmine parse` as a process, from one reference to a million: command_scale.py [jobs|size] FILE

FILE has one reference a line. Distinct references are made by joining the halves of two.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def write_references(lines: list[str], count: int, path: Path) -> Path:
    rng = Random(1)
    with path.open("w", encoding="utf-8") as file:
        for _ in range(count):
            start, end = (rng.choice(lines).split() for _ in range(2))
            print(*start[: len(start) // 2], *end[len(end) // 2 :], file=file)
    return path


def parse(path: Path, jobs: int = 1) -> Cost:
    command = [sys.executable, "-m", "refmine", "parse", str(path), "--quiet", f"--jobs={jobs}"]
    started = time.perf_counter()
    process = subprocess.Popen([*command, "--split=lines"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("refmine parse failed")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - started, cpu_seconds, usage.ru_maxrss / 1024)


def compare_jobs(lines: list[str], path: Path) -> None:
    cold = min(parse(write_references(lines, 1, path)) for _ in range(3))
    print(f"one reference from cold: {cold.seconds:.2f} s, {cold.megabytes:.0f} MB")
    short = parse(write_references(lines, 6_000, path))
    print(f"6,000 references, start-up included: {6_000 / short.seconds:,.0f} a second")
    write_references(lines, 60_000, path)
    # In turns, so that a slow spell of the machine falls on both.
    rounds = [[60_000 / parse(path, jobs).seconds for jobs in (1, 2)] for _ in range(3)]
    one, two = map(median, zip(*rounds, strict=True))
    print(f"60,000: {one:,.0f} a second with one job, {two:,.0f} with two ({two / one:.2f} times)")


def compare_sizes(lines: list[str], path: Path) -> None:
    for count in (100_000, 1_000_000):
        cost = parse(write_references(lines, count, path))
        rate = count / cost.cpu_seconds
        print(f"{count:,}: {rate:,.0f} a second of CPU time, {cost.megabytes:.0f} MB", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("jobs", "size"):
        sys.exit(__doc__)
    compare = compare_jobs if sys.argv[1] == "jobs" else compare_sizes
    given = Path(sys.argv[2]).read_text(encoding="utf-8").split("\n")
    with tempfile.TemporaryDirectory() as scratch:
        compare([line for line in given if len(line.split()) > 1], Path(scratch, "references.txt"))
