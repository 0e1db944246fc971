"""Scanned pages, read by Tesseract into the same lines as a PDF's text layer."""

from collections.abc import Collection, Iterator
from itertools import groupby
from typing import NamedTuple

from refmine.documents import pdf
from refmine.documents.lines import Line
from refmine.documents.ocr import tesseract
from refmine.documents.ocr.languages import Languages
from refmine.documents.ocr.reader import Progress, Reader
from refmine.documents.ocr.scans import ImageScan, PdfScan, Scan
from refmine.documents.ocr.search import ListPages, read_likely
from refmine.documents.pdf.pages import Page, lines_of
from refmine.doubts import Doubt, gettext_noop
from refmine.errors import Problem, Report
from refmine.inputs import limits
from refmine.inputs.choices import Choices, Notes, Ocr
from refmine.inputs.kinds import Kind, detect_kind

__all__ = ["Document", "Outcome", "lines_of_page", "open_document", "read_scanned"]

_UNREAD = "pages-without-text"
_NOT_INSTALLED = gettext_noop(
    "pages with no text layer were not read: %(pages)s; install Tesseract, for example with "
    "apt install tesseract-ocr tesseract-ocr-spa tesseract-ocr-por"
)
_TURNED_OFF = gettext_noop("pages with no text layer were not read, as OCR is off: %(pages)s")
_OVER_LIMIT = gettext_noop(
    "OCR stops after %(limit)s pages, and these were not read: %(pages)s; split the file"
)
_PASSED_OVER = gettext_noop(
    "the list was found without reading these scanned pages: %(pages)s; "
    "have every page read if they may hold references too"
)
_POOR = gettext_noop("OCR could make out little on these pages: %(pages)s")
_NO_LANGUAGE = gettext_noop(
    "the text seems to be in a language that Tesseract lacks; install tesseract-ocr-%(language)s"
)
# Fewer pages than this, away from the list, are a cover, a signed sheet or some figures.
_NOTABLE_SHARE = 0.1
_MOST_RANGES = 20


class Document(NamedTuple):
    source: str
    layer: pdf.TextLayer
    scan: Scan


class Outcome(NamedTuple):
    lines: list[Line]
    doubts: list[Doubt]
    problems: list[Problem]


def open_document(data: bytes, source: str, report: Report) -> Document:
    """A PDF or an image."""
    if detect_kind(data[:2048], source) is Kind.PDF:
        layer = pdf.read_lines(data, source, report)
        return Document(source, layer, PdfScan(data, source, layer))
    scan = ImageScan(data, source)
    return Document(source, pdf.TextLayer([], [Page()] * len(scan.numbers)), scan)


def read_scanned(
    document: Document, choices: Choices, list_pages: ListPages, progress: Progress
) -> Outcome:
    """The document's lines, with those of the scanned pages that the choices call for."""
    source, layer, scan = document
    if not scan.numbers:
        return Outcome(layer.lines, [], [])
    if choices.ocr == Ocr.NEVER or not (installed := tesseract.installed_languages()):
        template = _TURNED_OFF if choices.ocr == Ocr.NEVER else _NOT_INSTALLED
        doubt = _about(source, _UNREAD, template, scan.numbers)
        is_missed = _wants_all(choices) or _may_be_missed(document, list_pages(layer.lines))
        return Outcome(layer.lines, [doubt] if is_missed else [], [])
    languages = Languages(choices.language_codes, installed, source)
    languages.learn(line.text for line in layer.lines)
    reader = Reader(scan, list(layer.pages), languages, source, progress)
    if _wants_all(choices):
        reader.read(reversed(scan.numbers))
    else:
        read_likely(reader, list_pages, layer.lines)
    lines = layer.lines if len(reader.unread) == len(scan.numbers) else lines_of(reader.pages)
    return Outcome(lines, list(_doubts(source, reader, languages)), reader.problems)


def lines_of_page(data: bytes, source: str, number: int) -> list[Line]:
    """One scanned page's lines; none if it has a text layer, or without Tesseract."""
    _, layer, scan = open_document(data, source, lambda problem: None)
    if number not in scan.numbers or not (installed := tesseract.installed_languages()):
        return []
    languages = Languages((), installed, source)
    reader = Reader(scan, list(layer.pages), languages, source, lambda done, total: None)
    reader.read([number])
    return lines_of([reader.pages[number - 1]], number)


def _wants_all(choices: Choices) -> bool:
    return choices.ocr == Ocr.ALL or choices.notes == Notes.ALWAYS


def _may_be_missed(document: Document, list_pages: set[int]) -> bool:
    numbers = document.scan.numbers
    return (
        not list_pages
        or len(numbers) > _NOTABLE_SHARE * len(document.layer.pages)
        or any(list_pages & {number - 1, number + 1} for number in numbers)
    )


def _doubts(source: str, reader: Reader, languages: Languages) -> Iterator[Doubt]:
    if reader.unread and not reader.room:
        yield _about(source, _UNREAD, _OVER_LIMIT, reader.unread, limit=limits.MAX_SCANNED_PAGES)
    elif len(reader.unread) > _NOTABLE_SHARE * len(reader.pages):
        yield _about(source, _UNREAD, _PASSED_OVER, reader.unread)
    if reader.poor:
        yield _about(source, "poor-scan", _POOR, reader.poor)
    for language in sorted(languages.missing):
        yield Doubt(source, "missing-language", _NO_LANGUAGE, {"language": language})


def _about(source: str, kind: str, template: str, pages: Collection[int], **values: int) -> Doubt:
    return Doubt(source, kind, template, {"pages": _ranges(pages), **values}, "page", min(pages))


def _ranges(numbers: Collection[int]) -> str:
    """Such as `1–4, 7`."""
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in group] for _, group in groups]
    texts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(
        texts if len(texts) <= _MOST_RANGES else [*texts[:_MOST_RANGES], "…", texts[-1]]
    )
