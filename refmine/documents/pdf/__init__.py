"""A PDF's text layer as lines in reading order."""

from contextlib import closing
from typing import NamedTuple

import pypdfium2

from refmine.documents.lines import Line
from refmine.documents.pdf.opening import opened
from refmine.documents.pdf.pages import Page, lines_of
from refmine.documents.pdf.sheet import Sheet
from refmine.documents.pdf.words import read_fragments
from refmine.errors import InputError, Problem, Report, worded
from refmine.inputs import limits


class TextLayer(NamedTuple):
    lines: list[Line]
    #: What they were made from, so that pages read by OCR can take their places among them.
    pages: list[Page]


def read_lines(data: bytes, source: str, report: Report) -> TextLayer:
    pages, problems = _read_pages(data, source)
    for problem in problems:
        report(problem)
    return TextLayer(lines_of(pages), pages)


def _read_pages(data: bytes, source: str) -> tuple[list[Page], list[Problem]]:
    pages, problems = [], []
    characters = fragments = 0
    with opened(data, source) as document:
        if len(document) > limits.MAX_PAGES:
            cause = worded(
                "the PDF has %(pages)s pages; the limit is %(limit)s",
                pages=len(document),
                limit=limits.MAX_PAGES,
            )
            raise InputError(source, None, cause)
        for index in range(len(document)):
            try:
                with closing(document[index]) as page, closing(page.get_textpage()) as text:
                    characters += text.count_chars()
                    limits.check_text_size(characters, fragments, source)
                    sheet = Sheet._make((*page.get_bbox(), page.get_rotation()))
                    pages.append(Page(read_fragments(text.raw), sheet))
                    fragments += len(pages[-1].fragments)
            except pypdfium2.PdfiumError:
                pages.append(Page())
                problems.append(Problem(source, f"page {index + 1}", worded("the page is damaged")))
    return pages, problems
