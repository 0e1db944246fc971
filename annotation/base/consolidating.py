"""Completing parsed references from the site's catalogues and services."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from refmine.reference import Reference
from refmine.works.matching import SURE, Matcher, Source

#: The app that keeps the sources adds its function here.
SOURCES: list[Callable[[], list[Source]]] = []
#: Services are slow, and someone is waiting. Later references are left as they were parsed.
MOST_SECONDS = 90


def consolidated(references: Iterable[Reference], *, doi_only: bool) -> Iterator[Reference]:
    """A sure match gives its DOI and, unless `doi_only`, all else that its record has."""
    matcher = Matcher([source for provide in SOURCES for source in provide()])
    deadline = time.monotonic() + MOST_SECONDS
    for reference in references:
        match = matcher.match(reference) if time.monotonic() < deadline else None
        if match and match.item and match.confidence >= SURE:
            reference = replace(reference, csl=match.record | ({} if doi_only else match.item))
        yield reference
