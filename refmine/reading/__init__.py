"""A file of any kind to references: it is told by its content, and given to its reader."""

from collections.abc import Callable, Iterator
from typing import BinaryIO

from refmine.documents.lines import DocumentLines
from refmine.doubts import Warn, ignore
from refmine.errors import InputError, Problem, Report, worded
from refmine.formats.corpora import reader_for
from refmine.inputs.choices import Choices, Split
from refmine.inputs.kinds import Kind, detect_kind, opening_text
from refmine.inputs.streams import peek
from refmine.reading.readers import NO_REFERENCES, READERS, Reading
from refmine.reference import Reference
from refmine.segmenters import Segmenter

__all__ = ["Choices", "Split", "read_references"]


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
    `choices` of those names. `segmenter`, by default the shipped model, settles doubtful
    joins. A bad entry goes to `report`; a file that cannot be used, or that holds nothing,
    raises InputError. Doubts about what was found go to `warn`. `Reading` describes the rest.
    """
    choices = choices or Choices(split, column or "")
    head, stream = peek(stream)
    kind = _kind(head, source, choices.split, choices.column)
    corpus_reader = None if choices.column else reader_for(head, source)
    if not corpus_reader and kind not in READERS:
        advice = worded("save the references as plain text, one a line")
        raise InputError(
            source,
            None,
            worded("references cannot be read from %(kind)s; %(advice)s", kind=kind, advice=advice),
        )
    is_empty = True

    def pass_on(problem: Problem) -> None:
        nonlocal is_empty
        is_empty = False
        report(problem)

    if corpus_reader:
        references = corpus_reader(stream, source, pass_on)
    else:
        references = READERS[kind](
            Reading(stream, source, pass_on, choices, segmenter, warn, keep, progress)
        )
    for reference in references:
        is_empty = False
        yield reference
    if is_empty:
        raise InputError(source, None, NO_REFERENCES)


def _kind(head: bytes, source: str, split: str, chosen: str) -> Kind:
    """Tables have no signature, so they are told from other text by their first rows."""
    kind = detect_kind(head, source)
    if kind is Kind.MARKDOWN and split == Split.LINES:
        kind = Kind.TEXT
    if kind not in (Kind.TEXT, Kind.TABLE, Kind.JSON_LINES, Kind.MARKDOWN):
        return kind
    if chosen:
        return Kind.TABLE
    if kind is Kind.TEXT and split == Split.LINES:
        return kind
    from refmine.documents import column

    text = opening_text(head, source)
    if kind is Kind.JSON_LINES:
        return Kind.TABLE if column.is_table_of_objects(text) else kind
    if column.is_table(text):
        return Kind.TABLE
    return Kind.TEXT if split == Split.LINES else kind
