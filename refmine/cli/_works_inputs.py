"""The parsed references that `refmine works` starts from, and the corpus that they make."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import BinaryIO

from refmine import journals
from refmine.cli._output import warn
from refmine.cli._parse_inputs import Inputs
from refmine.cli._parse_jobs import LazySegmenter
from refmine.cli._parse_progress import Progress
from refmine.documents.databases.citing import csl_name
from refmine.errors import InputError
from refmine.formats.origins import by_document, citing_of
from refmine.inputs.choices import Choices
from refmine.journals.model import Outcome
from refmine.journals.publications import from_reference
from refmine.parsing import parse_stream
from refmine.records import add_record
from refmine.reference import Reference
from refmine.works import group
from refmine.works.reporting.corpus import Citation, Corpus, Document


class Parsed:
    """Each file's references with their records. Those that a file has are kept."""

    def __init__(self, files: list[str], choices: Choices, model: Path | None) -> None:
        self._segmenter = LazySegmenter(model)
        self._inputs = Inputs(files, choices, self._segmenter, Progress(shown=False))
        # Records are many small objects with no cycles.
        gc.set_threshold(100_000)

    @property
    def had_faults(self) -> bool:
        return self._inputs.had_faults

    def __iter__(self) -> Iterator[Reference]:
        for document in self.documents():
            yield from document

    def documents(self) -> Iterator[Iterator[Reference]]:
        for references in self._inputs:
            yield from (own for _first, own in by_document(self._with_records(references)))

    def _with_records(self, references: Iterable[Reference]) -> Iterator[Reference]:
        for is_labelled, run in groupby(references, lambda each: bool(each.spans or each.csl)):
            if is_labelled:
                yield from (each if each.csl else add_record(each) for each in run)
            else:
                yield from parse_stream(run, self._segmenter)


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(str(path), None, f"cannot be read: {error.strerror}") from None
    with stream:
        yield stream


def corpus_of(
    parsed: Parsed,
    refine: Callable[[Reference], Reference],
    catalogue: Path | None,
    year: int | None,
) -> Corpus:
    """`catalogue` is one of journals, and `year` serves for the documents that state none."""
    linker = None
    if catalogue:
        with opened(catalogue) as table:
            linker = journals.Linker(
                journals.Index(journals.read_catalogue(table, str(catalogue), warn))
            )
    documents: dict[int, Document] = {}
    references: list[Reference] = []
    keys: list[int] = []
    for key, document in enumerate(parsed.documents(), 1):
        if own := [refine(each) for each in document if each.refers_to is None]:
            documents[key] = _document(own[0], year)
            references += own
            keys += [key] * len(own)
    links = linker.link_all(map(from_reference, references)) if linker else ()
    indexed = [_indexed_as(link) for link in links] or [None] * len(references)
    rows = zip(references, keys, group(references), indexed, strict=True)
    citations = (
        Citation(number, key, work, each.text, each.csl or {}, each.language or "", title)
        for number, (each, key, work, title) in enumerate(rows, 1)
    )
    return Corpus(documents, citations, catalogue=catalogue.name if catalogue else "")


def _indexed_as(link: journals.Link) -> str | None:
    if link.journal:
        return link.journal.title
    return None if link.outcome is Outcome.NOT_AN_ARTICLE else ""


def _document(first: Reference, year: int | None) -> Document:
    source, citing = first.source or {}, citing_of(first)
    year, authors = citing.get("year") or year, citing.get("authors")
    item = {
        "title": citing.get("title"),
        "author": isinstance(authors, list) and [csl_name(str(name)) for name in authors],
        "issued": year and {"date-parts": [[year]]},
        "DOI": citing.get("doi"),
    }
    name = citing.get("title") or " #".join(
        str(source[key]) for key in ("name", "record") if key in source
    )
    return Document(str(name), {variable: value for variable, value in item.items() if value})
