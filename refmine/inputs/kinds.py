"""Telling a file's format from its first bytes."""

import re
from contextlib import suppress
from enum import StrEnum

from refmine.errors import InputError, worded
from refmine.inputs.decoding import decode
from refmine.inputs.streams import CHUNK_SIZE


class Kind(StrEnum):
    """Each value is the name that messages use."""

    TEXT = worded("plain text")
    JSON_LINES = "JSON Lines"
    JSON = worded("a JSON array")
    XML = "XML"
    HTML = "HTML"
    MARKDOWN = "Markdown"
    PDF = "PDF"
    OFFICE = worded("a ZIP archive or an office document")
    RTF = "RTF"
    BIBTEX = "BibTeX"
    RIS = "RIS"
    TABLE = worded("a table")


_SIGNATURES = {b"%PDF-": Kind.PDF, b"PK\x03\x04": Kind.OFFICE, b"{\\rtf": Kind.RTF}
_OPENINGS = {
    # First, since an array with an item a line looks like JSON Lines from its second line on.
    Kind.JSON: re.compile(r'\[\s*(?:\{\s*"|\]\s*$)'),
    Kind.JSON_LINES: re.compile(r'\{\s*"|[^\n]*\n\{\s*"[^"\n]*"\s*:'),
    Kind.HTML: re.compile(
        r"(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*+<(?:!doctype\s+html|html|head|body|meta|div|p|h[1-6]"
        r"|[ou]l|li|table|section|main)[\s>]",
        re.IGNORECASE | re.DOTALL,
    ),
    # A reference may start with an address in angle brackets, or with inline markup.
    Kind.XML: re.compile(r"<(?:[?!]|(?!(?:[ibu]|em|su[bp]|strong)>)[\w-]+(?::[\w-]+)?[\s>/])"),
    Kind.BIBTEX: re.compile(r"(?:%[^\n]*\n\s*)*@[A-Za-z]+\s*\{"),
    Kind.RIS: re.compile(r"TY {1,2}- "),
}
_ENDINGS = {
    Kind.TABLE: (".csv", ".tsv"),
    Kind.MARKDOWN: (".md", ".markdown", ".rmd", ".qmd"),
    Kind.HTML: (".html", ".htm"),
}
_MARKDOWN_HEADING = re.compile(r"^#{1,6} +[^\W\d]|^#{2,6} +\S", re.MULTILINE)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def detect_kind(head: bytes, source: str) -> Kind:
    """Raises InputError for an empty file, and for a binary one of no known kind."""
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    # PDF readers allow stray bytes, such as a server's warning, before the signature.
    if re.search(rb"%PDF-\d\.\d\s.{0,200}\d 0 obj", head[:1300], re.DOTALL):
        return Kind.PDF
    if head.startswith(_OLD_OFFICE):
        cause = worded("this is an old Word or Excel file, or an encrypted one")
        advice = worded("save it as DOCX or XLSX with no password")
        raise InputError(source, None, f"{cause}; {advice}")
    text = opening_text(head, source)
    for kind, opening in _OPENINGS.items():
        if opening.match(text):
            return kind
    for kind, endings in _ENDINGS.items():
        if source.lower().endswith(endings) and (kind is not Kind.HTML or "</" in text):
            return kind
    # A list of thousands of lines with a comment on top must still stream.
    is_markdown = _MARKDOWN_HEADING.search(text) and (
        len(head) < CHUNK_SIZE or "\n\n" in text[999:]
    )
    return Kind.MARKDOWN if is_markdown else Kind.TEXT


def opening_text(head: bytes, source: str) -> str:
    if not head:
        raise InputError(source, None, worded("the file is empty"))
    try:
        return decode(head, source).lstrip()
    except InputError as error:
        if error.problem.place is None:
            raise
        # The head may end inside a character; real damage is reported when the reader meets it.
        with suppress(InputError):
            return decode(head[: len(head) // 8 * 4], source).lstrip()
        return decode(head[:64], source).lstrip() if head[0] >= 0xFE else ""
