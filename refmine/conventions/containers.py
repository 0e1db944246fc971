"""Tell a book cited as a whole from a book that holds the cited work."""

import re
from collections.abc import Sequence

from refmine.reference import Label, Span

_MEETING = re.compile(r"\b(?:proc|conf|symp|workshop|meeting|congr)", re.IGNORECASE)
_AFTER_IN = re.compile(r"\b(?:in|dans)\W*$", re.IGNORECASE)


def name_whole_work(text: str, spans: Sequence[Span]) -> tuple[Span, ...]:
    """Where a book is the only title, and nothing is said to be in it, it is the `title`."""
    books = [span for span in spans if span.label == Label.CONTAINER_TITLE]
    if not books or any(span.label == Label.TITLE for span in spans):
        return tuple(spans)
    book = books[0]
    if _MEETING.search(text, book.start, book.end) or _AFTER_IN.search(text[: book.start]):
        return tuple(spans)
    return tuple(span._replace(label=Label.TITLE) if span is book else span for span in spans)
