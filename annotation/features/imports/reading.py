"""An import's first stage: the upload becomes documents, and their references chunks.

Each member of a ZIP and each record of a database export is a document. The first takes over the
upload's own row, but only once all has been read, so that an interrupted job can start again.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from itertools import groupby, islice
from pathlib import PurePath
from typing import Any, BinaryIO

from django.core.files import File
from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt, storable
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.base.segmenting import get_segmenter
from annotation.core.documents import parts
from annotation.core.documents.models import MAX_NAME_LENGTH, MAX_TITLE_LENGTH, Document
from annotation.core.documents.services import forget_file, stored_doubts
from annotation.core.references.places import MAX_DOCUMENT_SIZE
from annotation.features.imports import chunks, styles
from refmine.documents.column import ColumnError
from refmine.documents.databases.citing import csl_name
from refmine.doubts import Doubt
from refmine.errors import InputError, RefmineError
from refmine.reading import Choices, Reading, documents_in, read_document
from refmine.reading.readers import NO_REFERENCES
from refmine.reference import Reference

MAX_DOCUMENTS = 50_000
TOO_MANY = gettext_noop("A document can hold four million references. Upload it in parts.")
TOO_MANY_DOCUMENTS = gettext_noop("One file can give 50,000 documents. Upload it in parts.")
_INHERITED = ("project_id", "job_id", "created_by_id", "language", "style", "labels_approved")
_READ = [
    *("name", "file", "size", "style", "style_confidence", "warnings", "layout"),
    *("title", "authors", "year", "doi"),
]


def read_into_chunks(attempt: JobAttempt, upload: Document, choices: Choices) -> None:
    with attempt.transaction():
        left_over = list(Document.objects.filter(job=attempt.job).exclude(pk=upload.pk))
    reader = _Reader(attempt, upload, choices)
    reader.discard([upload, *left_over])
    try:
        reader.read()
    except BaseException as error:
        with suppress(Exception):
            reader.give_up()
        if isinstance(error, ColumnError):
            attempt.save_checkpoint({"columns": chunks.made_storable(error.previews)})
        raise
    forget_file(upload.file.name)


def fitted(name: str) -> str:
    # The end is kept, for the extension helps to tell the format.
    return storable(name)[-MAX_NAME_LENGTH:]


class _Reader:
    def __init__(self, attempt: JobAttempt, upload: Document, choices: Choices) -> None:
        self._attempt, self._upload, self._choices = attempt, upload, choices
        self._segmenter = get_segmenter(upload.project_id)
        self._documents: list[Document] = []
        self._count = 0

    def read(self) -> None:
        attempt, upload = self._attempt, self._upload
        with upload.file.open("rb") as stream:
            for name, content in documents_in(stream, upload.name, attempt.report):
                if name == upload.name:
                    self._read_file(self._new(name, upload.file.name), content)
                else:
                    self._read_member(name, content)
        if not self._documents:
            raise InputError(upload.name, None, NO_REFERENCES)
        # Only what reading has changed, since someone may have described the work meanwhile.
        first = self._documents[0]
        changed = [name for name in _READ if getattr(first, name) != getattr(upload, name)]
        with attempt.transaction():
            first.save(update_fields={*changed, "layout"})
            attempt.save_checkpoint({"read": self._count})

    def give_up(self) -> None:
        """Take back the documents that this attempt added. A later one may have its own."""
        for document in self._documents:
            if document.pk != self._upload.pk:
                document.delete()
            forget_file(document.file.name)

    def discard(self, documents: list[Document]) -> None:
        for document in documents:
            with self._attempt.transaction():
                document.chunks.all().delete()
                document.parts.all().delete()
                if document.pk != self._upload.pk:
                    document.delete()
            forget_file(document.file.name)

    def _new(self, name: str, file: str | None) -> Document:
        if len(self._documents) == MAX_DOCUMENTS:
            raise RefmineError(TOO_MANY_DOCUMENTS)
        if self._documents:
            document = Document(**{field: getattr(self._upload, field) for field in _INHERITED})
        else:
            document = Document.objects.get(pk=self._upload.pk)
        document.name, document.file, document.layout = fitted(name), file, {}
        if document.pk is None:
            with batch(self._attempt):
                document.save()
        self._documents.append(document)
        return document

    def _read_member(self, name: str, content: BinaryIO) -> None:
        """One that cannot be read is a problem of the job, and the others go on."""
        kept, count = len(self._documents), self._count
        document = self._new(name, "")
        document.file.save("upload", File(content), save=False)
        self._save(document)
        content.seek(0)
        try:
            self._read_file(document, content)
        except InputError as error:
            self._attempt.report(error.problem)
            self.discard(self._documents[kept:])
            del self._documents[kept:]
            self._count = count

    def _read_file(self, document: Document, content: BinaryIO) -> None:
        attempt, name, first = self._attempt, document.name, document
        doubts: list[Doubt] = []
        keep = partial(parts.keep, attempt, document)
        file = Reading(
            content,
            name,
            attempt.report,
            self._choices,
            self._segmenter,
            doubts.append,
            keep,
            self._scanned,
        )
        own: dict[Any, Document] = {}
        for key, references in groupby(read_document(file), _citing_work):
            if document.size is not None:
                document = self._new(name, document.file.name)
            if key:
                own[key[1]] = document
                references = _as_own_list(document, _numbered(name, key[1]), references)
            self._store(document, references, has_style=not key)
        if first.size is None:
            self._store(first, iter(()), has_style=False)
        by_document: dict[Document, list[Doubt]] = {}
        for doubt in doubts:
            concerned = own.get(doubt.number, first) if doubt.unit == "record" else first
            by_document.setdefault(concerned, []).append(doubt)
        for concerned, found in by_document.items():
            concerned.warnings = stored_doubts(found)
            self._save(concerned)

    def _scanned(self, done: int, planned: int) -> None:
        """Pages are the measure only until the first references are."""
        self._attempt.slow_progress(*((self._count,) if self._count else (done, planned)))

    def _store(self, document: Document, references: Iterator[Reference], has_style: bool) -> None:
        size = 0
        unstyled: list[str] = []
        while some := [chunks.packed(each) for each in islice(references, BATCH_SIZE)]:
            if size + len(some) > MAX_DOCUMENT_SIZE:
                raise RefmineError(TOO_MANY)
            with batch(self._attempt):
                document.chunks.create(first=size, references=some)
            size += len(some)
            self._count += len(some)
            unstyled += [each["text"] for each in some if not each.get("style")]
            del unstyled[styles.SAMPLE_SIZE :]
            self._attempt.progress(self._count, 0)
        if has_style:
            styles.set_guess(document, unstyled)
        document.size = size
        self._save(document)

    def _save(self, document: Document) -> None:
        if document.pk != self._upload.pk:
            with self._attempt.transaction():
                document.save(update_fields=_READ)


def _citing_work(reference: Reference) -> tuple[Any, int] | None:
    source = reference.source or {}
    is_cited = isinstance(source.get("citing"), dict) and isinstance(source.get("record"), int)
    return (source.get("name"), source["record"]) if is_cited else None


def _numbered(name: str, number: int) -> str:
    """The ending stays last, since the file is downloaded under this name."""
    ending = PurePath(name).suffix
    return f"{name.removesuffix(ending)} ({number}){ending}"


def _as_own_list(
    document: Document, name: str, references: Iterator[Reference]
) -> Iterator[Reference]:
    """What each reference says of the citing work goes to the document instead."""
    # The file is not running text, so it has no page to show beside the list.
    document.name, document.layout = fitted(name), asdict(parts.Layout())
    for index, reference in enumerate(references):
        source = dict(reference.source or {})
        citing = source.pop("citing")
        if not index:
            _describe(document, citing)
        yield replace(reference, source=source | {"name": document.name})


def _describe(document: Document, citing: Mapping[str, Any]) -> None:
    """JSON Lines that refmine wrote come this way too, so the values may have been edited."""
    year, authors = citing.get("year"), citing.get("authors")
    names = authors if isinstance(authors, list) else ()
    document.title = storable(str(citing.get("title") or ""))[:MAX_TITLE_LENGTH]
    document.authors = [csl_name(storable(str(name))[:MAX_NAME_LENGTH]) for name in names]
    document.year = year if isinstance(year, int) and 0 < year < 3_000 else None
    document.doi = storable(str(citing.get("doi") or ""))[:MAX_NAME_LENGTH]
