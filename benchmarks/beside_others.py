"""Parsing beside other parsers, in one run: beside_others.py FILE NAME=COMMAND...

FILE has a reference a line, and `{}` in a command stands for it. For example:

    'released=env -C ../released python -m refmine parse {} --split lines --format jsonl'
    'AnyStyle=anystyle -f csl parse {}'
"""

import resource
import shlex
import subprocess
import sys
from pathlib import Path

OURS = f"{shlex.quote(sys.executable)} -m refmine parse {{}} --split lines --format jsonl"
ROUNDS = 3


def cpu_seconds(command: str, file: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    words = [str(file) if word == "{}" else word for word in shlex.split(command)]
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(path: str, *others: str) -> None:
    file = Path(path).resolve()
    count = len(file.read_bytes().splitlines())
    commands = {"refmine": OURS} | dict(other.split("=", 1) for other in others)
    # In turns, and the best of each, since the host's load comes and goes.
    rounds = [[cpu_seconds(command, file) for command in commands.values()] for _ in range(ROUNDS)]
    best = list(map(min, zip(*rounds, strict=True)))
    print(f"{count:,} references, start-up included; references a second of CPU time")
    for name, seconds in zip(commands, best, strict=True):
        print(f"{name}: {count / seconds:,.0f}; refmine is {seconds / best[0]:.2f} times as fast")


if __name__ == "__main__":
    main(*sys.argv[1:])
