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
    IMAGE = worded("an image")
    OFFICE = worded("a ZIP archive or an office document")
    OLD_OFFICE = worded("an old Word or Excel file")
    RTF = "RTF"
    LATEX = "LaTeX"
    HTML_TABLE = worded("an HTML table")
    BIBTEX = "BibTeX"
    RIS = "RIS"
    PUBMED = worded("PubMed's format")
    ENDNOTE = worded("the tagged format of EndNote or RefWorks")
    WEB_OF_SCIENCE = worded("Web of Science's tagged text")
    SCOPUS = worded("Scopus's plain text")
    TABLE = worded("a table")


#: Files of records, which are never segmented as text.
RECORDS = (Kind.BIBTEX, Kind.RIS, Kind.PUBMED, Kind.ENDNOTE, Kind.WEB_OF_SCIENCE, Kind.SCOPUS)

_SIGNATURES = {
    b"%PDF-": Kind.PDF,
    b"PK\x03\x04": Kind.OFFICE,
    b"{\\rtf": Kind.RTF,
    b"\xd0\xcf\x11\xe0": Kind.OLD_OFFICE,
}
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
    Kind.RTF: re.compile(r"\{\\rtf"),
    Kind.LATEX: re.compile(
        r"(?:%[^\n]*\n\s*)*+\\(?:documentclass|documentstyle|begin|chapter|section|bibitem|input"
        r"|(?:provide|(?:re)?new)command|(?:Require|use)[pP]ackage|PassOptionsTo\w+|begingroup)\b"
    ),
    Kind.BIBTEX: re.compile(r"(?:%[^\n]*\n\s*)*@[A-Za-z]+\s*\{"),
    Kind.SCOPUS: re.compile(r"Scopus\s+(?i:EXPORT DATE):[^\n]*\n\s*+(?!@|TY  -)"),
}
# Providers put a few lines of their own above the first record.
_FIRST_RECORDS = {
    kind: re.compile(rf"^[ \t]{{0,8}}(?:{pattern})", re.MULTILINE)
    for kind, pattern in {
        Kind.BIBTEX: r"@[A-Za-z]+[ \t]*[{(][^=\n]{0,200}(?:\n\s*[\w-]+\s*)?=",
        Kind.RIS: r"TY\s{1,3}[-–]\s",
        Kind.PUBMED: r"PMID- \d",
        Kind.WEB_OF_SCIENCE: r"FN [^\n]*\n+\s*VR \d|PT [A-Z] *\n+\s*[A-Z][A-Z\d] ",
        Kind.ENDNOTE: r"%0 \w[^\n]*\n\s*%\w |RT \w[^\n]*\n(?:[A-Z][A-Z\d] [^\n]*\n){2}",
    }.items()
}
_HEADER_LENGTH = 2_000
_DATED_LINE = re.compile(
    r"^(?![%#]|(?i:exp|prov|data|down))(?=.{60}).*\b(?:19|20)\d\d\b", re.MULTILINE
)
_LATEX_BODY = re.compile(
    r"^[ \t]*\\(?:begin\{(?:document|thebibliography)\}|bibitem\b|documentclass\b)", re.MULTILINE
)
_SCOPUS_END = re.compile(r"^SOURCE: Scopus\s*$", re.MULTILINE)
_ENDINGS = {
    Kind.TABLE: (".csv", ".tsv"),
    Kind.MARKDOWN: (".md", ".markdown", ".rmd", ".qmd"),
    Kind.LATEX: (".tex", ".bbl", ".ltx"),
    Kind.HTML: (".html", ".htm"),
}
_MARKDOWN_HEADING = re.compile(r"^#{1,6} +[^\W\d]|^#{2,6} +\S", re.MULTILINE)
# PNG, JPEG, and TIFF in both byte orders and both sizes.
_IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def detect_kind(head: bytes, source: str) -> Kind:
    """Raises InputError for an empty file, and for a binary one of no known kind."""
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    if head.startswith(_IMAGES):
        return Kind.IMAGE
    # PDF readers allow stray bytes, such as a server's warning, before the signature.
    if re.search(rb"%PDF-\d\.\d\s.{0,200}\d 0 obj", head[:1300], re.DOTALL):
        return Kind.PDF
    text = opening_text(head, source)
    for kind, opening in _OPENINGS.items():
        if opening.match(text):
            return Kind.HTML_TABLE if _is_sheet(kind, text, source) else kind
    if not source.lower().endswith(_ENDINGS[Kind.MARKDOWN]) and (told := _further_down(text)):
        return told
    for kind, endings in _ENDINGS.items():
        if source.lower().endswith(endings) and (kind is not Kind.HTML or "</" in text):
            return kind
    # A list of thousands of lines with a comment on top must still stream.
    is_markdown = _MARKDOWN_HEADING.search(text) and (
        len(head) < CHUNK_SIZE or "\n\n" in text[999:]
    )
    return Kind.MARKDOWN if is_markdown else Kind.TEXT


def _is_sheet(kind: Kind, text: str, source: str) -> bool:
    """Such a page may also start with its style, and pass for XML."""
    is_named = source.lower().endswith((".xls", ".xlsx")) or "microsoft-com:office:excel" in text
    return (
        kind in (Kind.HTML, Kind.XML) and is_named and "<ss:" not in text and "<tr" in text.lower()
    )


def _further_down(text: str) -> Kind | None:
    """A document may quote an entry or some LaTeX, but then has a fence or references above."""
    for kind, pattern in _FIRST_RECORDS.items():
        if first := pattern.search(text, 0, _HEADER_LENGTH):
            header = text[: first.start()]
            if "```" not in header and not _DATED_LINE.search(header):
                return kind
    if (body := _LATEX_BODY.search(text)) and "```" not in text[: body.start()]:
        return Kind.LATEX
    return Kind.SCOPUS if _SCOPUS_END.search(text) else None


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
