"""The files named on the command line. A bad one is reported and the others are still read."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from refmine.cli._parse_progress import Progress
from refmine.errors import InputError, Problem
from refmine.reading import Choices, read_references
from refmine.reference import Reference
from refmine.segmenters import Segmenter


class Inputs:
    """Iterates over the files, giving each one's references."""

    def __init__(
        self,
        names: list[str],
        choices: Choices,
        segmenter: Segmenter,
        progress: Progress,
    ) -> None:
        self._names = names
        self._references = partial(
            read_references,
            choices=choices,
            segmenter=segmenter,
            report=self._report,
            progress=progress.scanned,
            warn=lambda doubt: progress.say(f"refmine: {doubt}"),
        )
        self._progress = progress
        self.had_faults = False

    def __iter__(self) -> Iterator[Iterator[Reference]]:
        return map(self._read, self._names)

    def _read(self, name: str) -> Iterator[Reference]:
        source = "standard input" if name == "-" else name
        try:
            with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as stream:
                self._progress.follow(source, stream)
                yield from self._references(stream, source)
        except InputError as error:
            self._report(error.problem)
        except FileNotFoundError:
            self._report(Problem(source, None, "no such file"))
        except IsADirectoryError:
            self._report(Problem(source, None, "this is a folder, not a file"))
        except OSError as error:
            self._report(Problem(source, None, f"cannot be read: {error.strerror or error}"))

    def _report(self, problem: Problem) -> None:
        self.had_faults = True
        self._progress.say(f"refmine: {problem}")
