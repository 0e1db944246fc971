"""The files named on the command line. A bad one is reported and the others are still read."""

import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from itertools import chain, filterfalse, groupby
from pathlib import Path

from refmine.cli._output import with_flag
from refmine.cli._parse_progress import Progress
from refmine.documents.lines import DocumentLines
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
            keep=self._keep,
            progress=progress.scanned,
            warn=lambda doubt: progress.say(f"refmine: {doubt}"),
        )
        self._progress = progress
        self.had_faults = False
        #: All the lines of the document that is being read, if it is running text.
        self.text: DocumentLines | None = None

    def __iter__(self) -> Iterator[Iterator[Reference]]:
        for name in chain.from_iterable(map(self._files, self._names)):
            # Each member of a ZIP is a list of its own.
            for _, references in groupby(self._read(name), _document_of):
                yield references

    def _files(self, name: str) -> list[str]:
        """The file, or all that are under the folder."""
        if name == "-" or not os.path.isdir(name):  # noqa: PTH112  (it never raises)
            return [name]
        from refmine.inputs.packages import is_system_file

        found = []
        for folder, inner, files in os.walk(name, onerror=self._unreadable):
            inner[:] = filterfalse(is_system_file, inner)
            found += [Path(folder, file) for file in filterfalse(is_system_file, files)]
        if not (names := [str(path) for path in sorted(found) if path.is_file()]):
            self._report(Problem(name, None, "the folder holds no files"))
        return names

    def _unreadable(self, error: OSError) -> None:
        self._report(Problem(str(error.filename), None, f"cannot be read: {error.strerror}"))

    def _read(self, name: str) -> Iterator[Reference]:
        source = "standard input" if name == "-" else name
        self.text = None
        try:
            with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as stream:
                self._progress.follow(source, stream)
                yield from self._references(stream, source)
        except InputError as error:
            self._report(error.problem)
        except FileNotFoundError:
            self._report(Problem(source, None, "no such file"))
        except OSError as error:
            self._report(Problem(source, None, f"cannot be read: {error.strerror or error}"))

    def _keep(self, text: DocumentLines) -> None:
        self.text = text

    def _report(self, problem: Problem) -> None:
        self.had_faults = True
        self._progress.say(f"refmine: {with_flag(problem)}")


def _document_of(reference: Reference) -> object:
    return (source := reference.source) and source.get("name")
