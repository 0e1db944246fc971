"""The one interface behind which every way of searching the web sits."""

from typing import NamedTuple, Protocol

from refmine.journals.names import tokens_of
from refmine.net.errors import WebError


class Inconclusive(WebError):
    """One query proved nothing, though the service itself may be well."""


class Query(NamedTuple):
    """Phrases that must all be on a page."""

    title: str
    abstract: str = ""
    #: A journal's ISSN or name, when a link is being confirmed.
    term: str = ""
    year: int | None = None
    doi: str = ""


class Page(NamedTuple):
    url: str
    #: Every occurrence.
    issns: tuple[str, ...]
    #: Whether the query's title and term were really seen: engines bend exact phrases.
    fits: bool
    #: Whether it is the publication's own page, and not one that cites or lists it.
    is_own: bool


class WebSearch(Protocol):
    name: str
    #: True if finding nothing counts against a link.
    covers_the_web: bool

    def search(self, query: Query) -> list[Page]:
        """Raises WebError if the service cannot answer."""


def phrase(text: str) -> str:
    """One is in another exactly when its words are, whatever the case, accents or punctuation."""
    return f" {' '.join(tokens_of(text))} "
