"""The works that a model's training data cites, whether as references or as records."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from refmine.errors import InputError, Problem, Report
from refmine.formats.corpora import reader_for
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.streams import peek
from refmine.reference import Label, Reference, Span
from training.corpus.files import files_under, load_labelled, opened
from training.corpus.printable import printable
from training.corpus.records import load_records


def cited_in(paths: Iterable[Path], report: Report) -> Iterator[Reference]:
    """References for `without_titles_in`. A record stands as a reference that is only a title."""
    record_files = []
    for path in paths:
        for file in files_under(path):
            try:
                if _holds_records(file):
                    record_files.append(file)
                else:
                    yield from load_labelled([file], _ignore)
            except InputError as error:
                if file == path:
                    raise
                report(error.problem)
    for record in load_records(record_files, _ignore):
        if title := printable({"title": record.get("title")}).get("title"):
            yield Reference(title, (Span(Label.TITLE, 0, len(title)),))


def _ignore(problem: Problem) -> None:
    """An entry that cannot be read was not taught either."""


def _holds_records(file: Path) -> bool:
    if not file.is_file():  # a pipe can be read only once
        return False
    (head,) = (peek(stream)[0] for stream, _ in opened([file]))
    kind = detect_kind(head, str(file))
    if reader_for(head, str(file)):
        return False
    if kind in (Kind.JSON, Kind.JSON_LINES):
        return b'"spans"' not in head.replace(b"\0", b"")
    return kind in (Kind.BIBTEX, Kind.RIS) or file.suffix.lower() == ".bib"
