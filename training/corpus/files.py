"""The files that a command names: paths, folders of them, and `-` for standard input."""

import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeVar

from refmine.errors import InputError, Problem, Report
from refmine.formats import cora, giant
from refmine.formats.corpora import reader_for
from refmine.inputs.streams import peek
from refmine.reading import read_references
from refmine.reference import Reference

Found = TypeVar("Found")

_GIANT_STYLES = "citationStyleIndex.csv"
_NOT_CORPORA = ("license", "licence", "readme", _GIANT_STYLES.lower(), "articletypeindex.csv")


def load_labelled(
    paths: Iterable[Path], report: Report, *, keep_markers: bool = False
) -> Iterator[Reference]:
    """The labelled references of files in any format, and of the files under folders."""
    return read_each(paths, report, partial(labelled_in, report=report, keep_markers=keep_markers))


def read_each(
    paths: Iterable[Path], report: Report, read: Callable[[BinaryIO, str, Path], Iterator[Found]]
) -> Iterator[Found]:
    """`read` takes a file's stream, name and folder.

    A file that it refuses is an error if it was named, and a problem if it was found in a folder.
    """
    for path in paths:
        for file in files_under(path):
            try:
                for stream, source in opened([file]):
                    yield from read(stream, source, file.parent)
            except InputError as error:
                if file == path:
                    raise
                report(error.problem)


def files_under(path: Path, endings: tuple[str, ...] = ("",)) -> list[Path]:
    """The path itself, or the files of a folder, in order, less hidden ones and licences."""
    if not path.is_dir():
        return [path]
    files = sorted(
        file
        for file in path.rglob("*")
        if file.is_file()
        and file.name.lower().endswith(endings)
        and not file.name.lower().startswith(_NOT_CORPORA)
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
    )
    if not files:
        raise InputError(str(path), None, "the folder holds no files to read")
    return files


def opened(files: Iterable[Path]) -> Iterator[tuple[BinaryIO, str]]:
    """Each file's stream, which stays open until the next is asked for, and its name."""
    for file in files:
        if str(file) == "-":
            yield sys.stdin.buffer, "standard input"
            continue
        try:
            with file.open("rb") as stream:
                yield stream, str(file)
        except OSError as error:
            raise InputError(str(file), None, f"cannot be read: {error.strerror}") from None


def labelled_in(
    stream: BinaryIO, source: str, folder: Path, report: Report, keep_markers: bool
) -> Iterator[Reference]:
    labelled = unlabelled = 0
    for reference in _read(stream, source, folder, report, keep_markers):
        if reference.spans:
            labelled += 1
            yield reference
        else:
            unlabelled += 1
    if not labelled:
        raise InputError(source, None, "the file holds no labelled references")
    if unlabelled:
        report(Problem(source, None, f"references without labels left out: {unlabelled:,}"))


def _read(
    stream: BinaryIO, source: str, folder: Path, report: Report, keep_markers: bool
) -> Iterator[Reference]:
    head, stream = peek(stream)
    reader = reader_for(head, source)
    if reader is cora.read:
        return cora.read(stream, source, report, keep_markers=keep_markers)
    if reader is giant.read and (index := folder / _GIANT_STYLES).is_file():
        (styles,) = (giant.read_style_index(*each) for each in opened([index]))
        return giant.read(stream, source, report, styles=styles)
    return read_references(stream, source, report=report)
