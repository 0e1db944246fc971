"""All the lines of a document, for showing it and for cutting a stretch that a person chose."""

from typing import BinaryIO

from refmine.documents import epub, latex, open_document, pasted, pdf, rich_text, webpage, word
from refmine.documents.lines import DocumentLines
from refmine.errors import Report
from refmine.inputs import limits, plain
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.packages import Package, package_of
from refmine.inputs.streams import peek


def read_lines(stream: BinaryIO, source: str, report: Report) -> DocumentLines | None:
    """None for a file that is not running text, such as a table."""
    head, stream = peek(stream)
    kind = detect_kind(head, source)
    if kind is Kind.TEXT:
        typed = pasted.typed_lines(plain.read_lines(stream, source, report))
        return DocumentLines(pasted.gathered(typed, source), "line")
    if kind in (Kind.HTML, Kind.MARKDOWN):
        read = webpage.read_html if kind is Kind.HTML else webpage.read_markdown
        return DocumentLines(read(limits.read_markup(stream, source), source), "paragraph")
    if kind is Kind.LATEX:
        return DocumentLines(latex.read(limits.read_markup(stream, source), source), "paragraph")
    if kind not in (Kind.PDF, Kind.RTF, Kind.OFFICE):
        return None
    data = limits.read_whole(stream, source, limits.MAX_FILE_BYTES)
    if kind is Kind.PDF:
        return DocumentLines(pdf.read_lines(data, source, report)[0], "page")
    if kind is Kind.RTF:
        return DocumentLines(rich_text.read(data, source, report), "paragraph")
    with limits.open_archive(data, source) as archive:
        match package_of(archive):
            case Package.DOCX:
                return DocumentLines(word.read_lines(archive, source), "paragraph")
            case Package.ODT:
                return DocumentLines(open_document.read(archive, source), "paragraph")
            case Package.EPUB:
                return DocumentLines(epub.read(archive, source, report), "paragraph")
    return None
