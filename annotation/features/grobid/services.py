"""Parse what a GROBID client sent. Each reference comes with its place in the request."""

from collections.abc import Sequence
from itertools import islice
from typing import BinaryIO

from django.utils.translation import gettext as _

from annotation.base.parsing import MAX_REQUEST_REFERENCES, TooLarge, parse_each
from annotation.base.scans import few_scanned_pages
from annotation.base.segmenting import get_segmenter
from refmine.errors import InputError
from refmine.parsing import parse_stream
from refmine.reading import read_references
from refmine.reading.readers import NO_LIST, NO_REFERENCES
from refmine.reference import Reference

Numbered = list[tuple[int, Reference]]


def parse_citations(texts: Sequence[str]) -> Numbered:
    """Blank lines, and strings that cannot be parsed, are left out."""
    results = enumerate(parse_each(texts))
    return [(number, reference) for number, (reference, fault) in results if not fault]


def parse_document(stream: BinaryIO, name: str) -> Numbered:
    segmenter = get_segmenter()
    # GROBID's replies have no place for a skipped entry.
    found = read_references(
        stream, name, report=lambda problem: None, segmenter=segmenter, progress=few_scanned_pages
    )
    try:
        references = list(islice(found, MAX_REQUEST_REFERENCES + 1))
    except InputError as error:
        if error.problem.cause in (NO_LIST, NO_REFERENCES):
            return []
        raise
    if len(references) > MAX_REQUEST_REFERENCES:
        raise too_many()
    return list(enumerate(parse_stream(references, segmenter)))


def too_many() -> TooLarge:
    message = _("A request may hold up to %(limit)s references.")
    return TooLarge(message % {"limit": MAX_REQUEST_REFERENCES})
