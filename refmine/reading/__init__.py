"""A file of any kind to references: it is told by its content, and given to its reader."""

import io
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import BinaryIO

from refmine.documents.lines import DocumentLines
from refmine.doubts import Warn, ignore
from refmine.errors import InputError, Problem, Report, worded
from refmine.formats.corpora import reader_for
from refmine.inputs import limits
from refmine.inputs.choices import Choices, Split
from refmine.inputs.kinds import RECORDS, Kind, detect_kind, opening_text
from refmine.inputs.streams import peek
from refmine.reading.readers import NO_REFERENCES, READERS, Reading
from refmine.reference import Reference
from refmine.segmenters import Segmenter

__all__ = ["Choices", "Reading", "Split", "documents_in", "read_document", "read_references"]


def read_references(
    stream: BinaryIO,
    source: str,
    *,
    split: Split = Split.AUTO,
    report: Report,
    column: str | None = None,
    segmenter: Segmenter | None = None,
    warn: Warn = ignore,
    choices: Choices | None = None,
    keep: Callable[[DocumentLines], object] = lambda lines: None,
    progress: Callable[[int, int], object] = lambda done, total: None,
) -> Iterator[Reference]:
    """The references of a file of any kind that refmine reads, told by its content.

    Labelled formats give spans, the others text only. `split` and `column` are short for the
    `choices` of those names. `segmenter`, by default the shipped model, settles doubtful joins.
    A bad entry, or a bad member of a ZIP, goes to `report`; a file that cannot be used, or that
    holds nothing, raises InputError. Doubts go to `warn`. `Reading` describes the rest.
    """
    choices = choices or Choices(split, column or "")
    is_empty = True

    def pass_on(problem: Problem) -> None:
        nonlocal is_empty
        is_empty = False
        report(problem)

    file = Reading(stream, source, pass_on, choices, segmenter, warn, keep, progress)
    for name, member in documents_in(stream, source, pass_on):
        try:
            for reference in read_document(replace(file, stream=member, source=name)):
                is_empty = False
                yield reference
        except InputError as error:
            if name == source:
                raise
            pass_on(error.problem)
    if is_empty:
        raise InputError(source, None, NO_REFERENCES)


def documents_in(stream: BinaryIO, source: str, report: Report) -> Iterator[tuple[str, BinaryIO]]:
    """The name and content of each member of a ZIP of documents, or else of the file itself."""
    head, stream = peek(stream)
    if not head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield source, stream
        return
    from refmine.inputs.packages import Package, members, package_of

    data = limits.read_whole(stream, source, limits.MAX_FILE_BYTES)
    with limits.open_archive(data, source) as archive:
        is_folder = package_of(archive) is Package.FOLDER
    if is_folder:
        yield from ((name, io.BytesIO(each)) for name, each in members(archive, source, report))
    else:
        yield source, io.BytesIO(data)


def read_document(file: Reading) -> Iterator[Reference]:
    """`read_references` for one of `documents_in`."""
    head, stream = peek(file.stream)
    kind = _kind(head, file.source, file.choices)
    is_empty = True

    def pass_on(problem: Problem) -> None:
        nonlocal is_empty
        is_empty = False
        file.report(problem)

    is_chosen = kind is Kind.TABLE and file.choices.column
    if corpus_reader := None if is_chosen or kind in RECORDS else reader_for(head, file.source):
        references = corpus_reader(stream, file.source, pass_on)
    elif kind in READERS:
        references = READERS[kind](replace(file, stream=stream, report=pass_on))
    else:
        advice = worded("save the references as plain text, one a line")
        cause = worded(
            "references cannot be read from %(kind)s; %(advice)s", kind=kind, advice=advice
        )
        raise InputError(file.source, None, cause)
    for reference in references:
        is_empty = False
        yield reference
    if is_empty:
        raise InputError(file.source, None, NO_REFERENCES)


def _kind(head: bytes, source: str, choices: Choices) -> Kind:
    """Tables have no signature, so they are told from other text by their first rows."""
    kind = detect_kind(head, source)
    by_line, chosen = choices.split == Split.LINES, choices.column
    if kind is Kind.MARKDOWN and by_line:
        kind = Kind.TEXT
    if kind not in (Kind.TEXT, Kind.TABLE, Kind.JSON_LINES, Kind.MARKDOWN, Kind.HTML):
        return kind
    if kind is Kind.TEXT and by_line and not chosen:
        return kind
    from refmine.documents import column

    text = opening_text(head, source)
    if kind is Kind.HTML:
        return Kind.HTML_TABLE if column.is_page_of_a_table(text, chosen) else kind
    # One choice of column may come with several files, of which only some are tables.
    if chosen and (kind is Kind.TABLE or column.has_column(text, chosen)):
        return Kind.TABLE
    if kind is Kind.JSON_LINES:
        return Kind.TABLE if column.is_table_of_objects(text) else kind
    if column.is_table(text):
        return Kind.TABLE
    return Kind.TEXT if by_line else kind
