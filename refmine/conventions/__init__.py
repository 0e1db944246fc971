"""Bring other corpora's ways of labelling to ours, as docs/reference/labels.md describes them."""

from collections.abc import Iterable, Iterator

from refmine.conventions.splitting import split_span
from refmine.conventions.trimming import trim
from refmine.reference import Span

__all__ = ["normalise"]


def normalise(text: str, spans: Iterable[Span]) -> tuple[Span, ...]:
    """Split spans that hold several fields, and trim punctuation and markers from each."""
    return tuple(_normalised(text, sorted(spans, key=lambda span: span.start)))


def _normalised(text: str, spans: list[Span]) -> Iterator[Span]:
    for span in spans:
        for part in split_span(text, span):
            if trimmed := trim(text, part):
                yield trimmed
