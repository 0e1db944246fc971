"""A PDF's text layer as lines in reading order."""

import threading
from collections.abc import Iterator
from contextlib import closing
from itertools import count, pairwise

import pypdfium2

from refmine.documents.lines import Box, Line
from refmine.documents.pdf.columns import Row, columns_of
from refmine.documents.pdf.furniture import without_furniture
from refmine.documents.pdf.sheet import Sheet
from refmine.documents.pdf.words import MARK, Fragment, is_raised, read_fragments
from refmine.errors import InputError, Problem, Report
from refmine.inputs import limits

# PDFium must not be called from two threads at once, even for different documents.
_PDFIUM = threading.Lock()
_LOCKED = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
# A scan may still carry a stamp or a page number as text.
_FEWEST_CHARACTERS = 40
_OCR_ADVICE = "run it through OCR first, for example with ocrmypdf"


def read_lines(data: bytes, source: str, report: Report) -> tuple[list[Line], str]:
    """The lines, and what to tell the user if no references are found in them."""
    with _PDFIUM:
        pages, sheets, problems = _read_pages(data, source)
    for problem in problems:
        report(problem)
    pages = list(without_furniture(pages))
    blank = sum(sum(len(fragment.text) for fragment in page) < _FEWEST_CHARACTERS for page in pages)
    if blank == len(pages):
        raise InputError(source, None, f"the PDF is a scan with no text layer; {_OCR_ADVICE}")
    columns = count()
    lines = [
        line
        for number, page in enumerate(pages, 1)
        if page
        for rows in columns_of(page)
        for line in _lines(rows, number, next(columns), sheets[number])
    ]
    hint = f"{blank} of the {len(pages)} pages have no text layer; if it is a scan, {_OCR_ADVICE}"
    return lines, hint if blank * 2 >= len(pages) else ""


def _read_pages(
    data: bytes, source: str
) -> tuple[list[list[Fragment]], dict[int, Sheet], list[Problem]]:
    pages: list[list[Fragment]] = []
    sheets, problems = {}, []
    characters = fragments = 0
    with closing(_open(data, source)) as document:
        if len(document) > limits.MAX_PAGES:
            cause = f"the PDF has {len(document):,} pages; the limit is {limits.MAX_PAGES:,}"
            raise InputError(source, None, cause)
        for index in range(len(document)):
            try:
                with closing(document[index]) as page, closing(page.get_textpage()) as text:
                    characters += text.count_chars()
                    limits.check_text_size(characters, fragments, source)
                    sheets[index + 1] = Sheet._make((*page.get_bbox(), page.get_rotation()))
                    pages.append(read_fragments(text.raw))
                    fragments += len(pages[-1])
            except pypdfium2.PdfiumError:
                pages.append([])
                problems.append(Problem(source, f"page {index + 1}", "the page is damaged"))
    return pages, sheets, problems


def _open(data: bytes, source: str) -> pypdfium2.PdfDocument:
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        cause = "the PDF is damaged or cut short"
        if error.err_code in _LOCKED:
            cause = "the PDF is encrypted; save a copy without the password"
        raise InputError(source, None, cause) from None


def _lines(rows: list[Row], page: int, column: int, sheet: Sheet) -> Iterator[Line]:
    above = None
    for row in rows:
        main = max(row, key=lambda fragment: len(fragment.text))
        drop = None if above is None else (main.baseline - above) / main.size
        above = main.baseline
        right = max(fragment.right for fragment in row)
        is_bold = all(fragment.is_bold for fragment in row)
        line = Line(_text(row), page, row[0].left, right, drop, main.size, is_bold, column=column)
        top, bottom = main.baseline - 0.85 * main.size, main.baseline + 0.25 * main.size
        line.box = sheet.shown(Box(line.left, top, right, bottom), main.turn)
        line.starts_raised = row[0].starts_raised
        for fragment in row:
            if is_raised(fragment, main) and MARK.fullmatch(fragment.text):
                line.superscripts += (fragment.text,)
                line.starts_raised |= fragment is row[0]
            else:
                line.superscripts += fragment.superscripts
        yield line


def _text(row: Row) -> str:
    parts = [row[0].text]
    for before, fragment in pairwise(row):
        # Some programs make bold type by printing it twice.
        if fragment.text != before.text or fragment.left - before.left > 1:
            parts.append(
                fragment.text
                if abs(fragment.left - before.right) < fragment.size / 10
                else f" {fragment.text}"
            )
    return "".join(parts)
