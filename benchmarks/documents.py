"""How long documents take, and whether time and memory keep in step with their length.

Run from the checkout: python -m benchmarks.documents
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import pypdfium2

from tests.documents.samples import prose, references
from tests.documents.typesetting import Entry, Heading, Layout, typeset

RUNS = 3
_READ_ONLY = (
    "import sys; from refmine.reading import read_references as read;"
    "sum(1 for _ in read(open(sys.argv[1], 'rb'), 'f', split=sys.argv[2], report=print));"
    # The kernel's other count of peak memory starts from the parent's.
    "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
)


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    output: list[bytes]


def measure(*arguments: str | Path) -> Cost:
    """The quickest of a few runs, each in a new process."""
    costs = []
    for _ in range(RUNS):
        started = perf_counter()
        with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE) as process:
            output = list(process.stdout or ())
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"failed: {arguments}")
        cpu = usage.ru_utime + usage.ru_stime
        costs.append(Cost(perf_counter() - started, cpu, output))
    return min(costs)


def write_documents(folder: Path) -> None:
    for scale in (1, 10):
        entries = map(Entry, references(60 * scale))
        blocks = [*prose(190 * scale), Heading("Referencias"), *entries]
        (folder / f"{scale}.pdf").write_bytes(typeset(blocks, Layout(2, is_justified=True)))
        with (folder / f"{scale}.txt").open("w", encoding="utf-8") as file:
            file.writelines([f"{entry}\n" for entry in references(1000)] * 100 * scale)


def documents(folder: Path) -> bool:
    costs = []
    for scale in (1, 10):
        path = folder / f"{scale}.pdf"
        costs.append(cost := measure("-m", "refmine", "parse", path, "--quiet"))
        print(
            f"PDF of {len(pypdfium2.PdfDocument(path))} pages, {len(cost.output)} references: "
            f"{cost.seconds:.2f} s ({cost.cpu_seconds:.2f} s of CPU)"
        )
    ratio = costs[1].cpu_seconds / costs[0].cpu_seconds
    print(f"Ten times as long takes {ratio:.1f} times the CPU")
    return (
        costs[0].seconds < 2 and ratio <= 12 and [len(cost.output) for cost in costs] == [60, 600]
    )


def clean_lists(folder: Path) -> bool:
    short, long = (measure("-c", _READ_ONLY, folder / f"{scale}.txt", "auto") for scale in (1, 10))
    by_line = measure("-c", _READ_ONLY, folder / "10.txt", "lines")
    print(f"A million lines: auto {long.cpu_seconds:.2f} s, lines {by_line.cpu_seconds:.2f} s")
    less, more = (int(cost.output[0]) / 1024 for cost in (short, long))
    print(f"Memory: {less:.0f} MB for 100,000 lines, {more:.0f} MB for a million")
    return more < 1.2 * less


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        write_documents(Path(name))
        sys.exit(not all([documents(Path(name)), clean_lists(Path(name))]))
