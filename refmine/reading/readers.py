"""One reader for each kind of file. Each imports its libraries, so that no other waits for them."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, BinaryIO

from refmine.documents.lines import DocumentLines, Entry, Line
from refmine.documents.references import paragraphs_as_entries, references_of
from refmine.doubts import Warn, ignore
from refmine.errors import InputError, Report, worded
from refmine.inputs import limits, plain
from refmine.inputs.choices import Choices, Notes, Split
from refmine.inputs.kinds import RECORDS, Kind
from refmine.reference import Reference
from refmine.segmenters import Segmenter

if TYPE_CHECKING:
    from refmine.documents.finding import Finding

NO_LIST = worded("no list of references was found")
NO_REFERENCES = worded("the file holds no references")


@dataclass(frozen=True)
class Reading:
    """A file, and how it is to be read."""

    stream: BinaryIO
    source: str
    report: Report
    choices: Choices
    segmenter: Segmenter | None
    warn: Warn = ignore
    #: Given all the lines of running text, before any reference is.
    keep: Callable[[DocumentLines], object] = lambda lines: None
    #: Told how many scanned pages have been read, and how many are planned. It may raise.
    progress: Callable[[int, int], object] = lambda done, total: None

    @property
    def by_line(self) -> bool:
        return self.choices.split == Split.LINES

    def whole(self, limit: int) -> bytes:
        return limits.read_whole(self.stream, self.source, limit)


def _text(file: Reading) -> Iterator[Reference]:
    lines = plain.read_lines(file.stream, file.source, file.report)
    if file.by_line:
        return plain.checked(lines, file.source, "line", file.report)
    from refmine.documents import pasted

    return pasted.read(lines, file.source, file.report, file.warn, file.segmenter)


def _table(file: Reading) -> Iterator[Reference]:
    from refmine.documents import column

    return column.read(file.stream, file.source, file.report, file.warn, file.choices.column)


def _json_lines(file: Reading) -> Iterator[Reference]:
    from refmine.formats import jsonl

    return jsonl.read(file.stream, file.source, file.report)


def _xml(file: Reading) -> Iterator[Reference]:
    from refmine.formats import labelled_xml

    return labelled_xml.read(file.stream, file.source, file.report)


def _pages(file: Reading) -> Iterator[Reference]:
    """A PDF or an image."""
    from refmine.documents import ocr
    from refmine.documents.finding import Finding

    document = ocr.open_document(file.whole(limits.MAX_FILE_BYTES), file.source, file.report)
    finding = Finding(file.source, "page", file.segmenter)
    lines, doubts, problems = ocr.read_scanned(
        document, file.choices, finding.list_pages, file.progress
    )
    for problem in problems:
        file.report(problem)
    entries = _entries(file, lines, "page", finding)
    hints = [doubt.message for doubt in doubts]
    if not lines and not hints and not problems:
        hints = [worded("it has no text layer, and no scanned text could be made out")]
    references = _checked(entries, file, "page", "; ".join(hints))
    for doubt in doubts:
        file.warn(doubt)
    return references


def _html(file: Reading) -> Iterator[Reference]:
    from refmine.documents.webpage import read_html

    lines = read_html(limits.read_markup(file.stream, file.source), file.source)
    return _body(file, lines)


def _markdown(file: Reading) -> Iterator[Reference]:
    from refmine.documents.webpage import read_markdown

    text = limits.read_markup(file.stream, file.source)
    limits.check_text_size(len(text), text.count("\n"), file.source)
    return _checked(_entries(file, read_markdown(text, file.source)), file, "paragraph")


def _rich_text(file: Reading) -> Iterator[Reference]:
    from refmine.documents import rich_text

    return _body(file, rich_text.read(file.whole(limits.MAX_FILE_BYTES), file.source, file.report))


def _latex(file: Reading) -> Iterator[Reference]:
    from refmine.documents import latex
    from refmine.documents.notes import citations_apart

    text = limits.read_markup(file.stream, file.source)
    lines = latex.read(text, file.source)
    if items := [line for line in lines if line.markup == latex.ENTRY]:
        file.keep(DocumentLines(lines, "paragraph"))
        cited = citations_apart(lines) if file.choices.notes == Notes.ALWAYS else []
        return _checked([*paragraphs_as_entries(items), *cited], file, "paragraph")
    hint = worded("this LaTeX draws on other files, so give the .bbl file or the PDF")
    return _body(file, lines, hint if latex.draws_on_other_files(text) else "")


def _office(file: Reading) -> Iterator[Reference]:
    from refmine.documents import epub, open_document, word
    from refmine.inputs.packages import Package, package_of

    data = file.whole(limits.MAX_FILE_BYTES)
    with limits.open_archive(data, file.source) as archive:
        package = package_of(archive)
        if package is Package.XLSX:
            return _table(replace(file, stream=io.BytesIO(data)))
        if package is Package.ODT:
            return _body(file, open_document.read(archive, file.source))
        if package is Package.EPUB:
            return _body(file, epub.read(archive, file.source, file.report))
        if package is not Package.DOCX:
            cause = worded("this office file is not DOCX, XLSX or ODT; save it as one of those")
            raise InputError(file.source, None, cause)
        return _body(file, word.read_lines(archive, file.source))


def _records(kind: Kind, file: Reading) -> Iterator[Reference]:
    from refmine.documents.databases import citing
    from refmine.reading.records import works_in

    works = works_in(kind, file.stream, file.source, file.report)
    return citing.references_of(works, file.source, kind, file.report, file.warn)


def _body(file: Reading, lines: list[Line], hint: str = "") -> Iterator[Reference]:
    return _checked(_paragraph_entries(file, lines), file, "paragraph", hint)


def _paragraph_entries(file: Reading, lines: list[Line]) -> list[Entry]:
    if not file.by_line:
        return _entries(file, lines)
    from refmine.documents.notes import citations_apart

    file.keep(DocumentLines(lines, "paragraph"))
    entries = list(paragraphs_as_entries(line for line in lines if not line.note))
    is_wanted = file.choices.notes == Notes.ALWAYS or not (
        entries or file.choices.notes == Notes.NEVER
    )
    return entries + citations_apart(lines) if is_wanted else entries


def _entries(
    file: Reading, lines: list[Line], unit: str = "paragraph", finding: "Finding | None" = None
) -> list[Entry]:
    from refmine.documents.finding import Finding

    file.keep(DocumentLines(lines, unit))
    finding = finding or Finding(file.source, unit, file.segmenter)
    entries, doubts, has_notes = finding.references(lines, file.choices.notes)
    if not entries and has_notes and file.choices.notes == Notes.NEVER:
        advice = worded("the document has notes, which were not read")
        raise InputError(file.source, None, f"{NO_LIST}; {advice}")
    for doubt in doubts:
        file.warn(doubt)
    return entries


def _checked(entries: list[Entry], file: Reading, unit: str, hint: str = "") -> Iterator[Reference]:
    if not entries:
        raise InputError(file.source, None, f"{NO_LIST}; {hint}" if hint else NO_LIST)
    return references_of(entries, file.source, unit, file.report)


READERS: dict[Kind, Callable[[Reading], Iterator[Reference]]] = {
    Kind.TEXT: _text,
    Kind.TABLE: _table,
    Kind.JSON_LINES: _json_lines,
    Kind.XML: _xml,
    Kind.PDF: _pages,
    Kind.IMAGE: _pages,
    Kind.HTML: _html,
    Kind.MARKDOWN: _markdown,
    Kind.OFFICE: _office,
    Kind.OLD_OFFICE: _table,
    Kind.HTML_TABLE: _table,
    Kind.RTF: _rich_text,
    Kind.LATEX: _latex,
    **{kind: partial(_records, kind) for kind in RECORDS},
}
