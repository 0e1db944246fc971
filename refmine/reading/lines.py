"""All the lines of a document, for showing it and for cutting a stretch that a person chose."""

from typing import BinaryIO

from refmine.documents import pasted, pdf, webpage, word
from refmine.documents.lines import DocumentLines
from refmine.errors import Report
from refmine.inputs import limits, plain
from refmine.inputs.decoding import decode
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.streams import peek


def read_lines(stream: BinaryIO, source: str, report: Report) -> DocumentLines | None:
    """None for a file that is not running text, such as a table."""
    head, stream = peek(stream)
    kind = detect_kind(head, source)
    if kind is Kind.TEXT:
        typed = pasted.typed_lines(plain.read_lines(stream, source, report))
        return DocumentLines(pasted.gathered(typed, source), "line")
    if kind in (Kind.HTML, Kind.MARKDOWN):
        text = decode(limits.read_whole(stream, source, limits.MAX_MARKUP_BYTES), source)
        read = webpage.read_html if kind is Kind.HTML else webpage.read_markdown
        return DocumentLines(read(text, source), "paragraph")
    if kind not in (Kind.PDF, Kind.OFFICE):
        return None
    data = limits.read_whole(stream, source, limits.MAX_FILE_BYTES)
    if kind is Kind.PDF:
        return DocumentLines(pdf.read_lines(data, source, report)[0], "page")
    with limits.open_archive(data, source) as archive:
        is_word = word.is_word(archive)
        return DocumentLines(word.read_lines(archive, source), "paragraph") if is_word else None
