"""Crossref and OpenAlex as sources of candidates. Their own ranking is never trusted."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from refmine.errors import worded
from refmine.formats.record import unnumbered
from refmine.net.cache import Cache
from refmine.net.errors import WebError
from refmine.net.service import Service, listed
from refmine.reference import CslItem, Reference
from refmine.works.items import item_from, item_from_openalex
from refmine.works.matching import Source
from refmine.works.profiles import doi_of, text_of

CROSSREF, OPENALEX = "https://api.crossref.org", "https://api.openalex.org"
ROWS = 5
_LONGEST_QUERY = 500
_CROSSREF_FIELDS = (
    "DOI,type,title,subtitle,author,editor,container-title,short-container-title,ISSN,ISBN,issued,"
    "published-print,published-online,volume,issue,page,article-number,publisher,updated-by"
)
_OPENALEX_FIELDS = (
    "id,doi,type,display_name,publication_year,authorships,primary_location,biblio,is_retracted"
)


def configured_sources(data_folder: Path, crossref_email: str, openalex_key: str) -> list[Source]:
    """A blank setting leaves its service off."""
    cache = Cache(data_folder / "cache" / "web.sqlite3")
    sources: list[Source] = (
        [Crossref(crossref_email, cache, url=CROSSREF)] if crossref_email else []
    )
    return [*sources, OpenAlex(openalex_key, cache, url=OPENALEX)] if openalex_key else sources


class _Api:
    #: The parameter that says who is asking, and the statuses that mean "slow down".
    _identity: str
    _busy: tuple[int, ...] = ()

    def __init__(self, who: str, cache: Cache, service: Service | None = None, *, url: str) -> None:
        self._who, self._cache, self._url = who, cache, url
        self._service = service or Service(pause=0.35, also_busy=self._busy)

    def _works(
        self, path: str, parameters: dict[str, Any], read: Callable[[Any], list[CslItem] | None]
    ) -> list[CslItem]:
        def ask() -> list[CslItem]:
            query = urlencode(parameters | {self._identity: self._who}, errors="replace")
            status, reply = self._service.get(f"{self._url}/{path}?{query}")
            if status == 404 and path != "works":
                return []
            if (items := read(reply) if isinstance(reply, dict) else None) is None:
                raise WebError(worded("it answered %(status)s, with no works", status=status))
            return items

        items: list[CslItem] = self._cache.remember(f"items {self._url}/{path} {parameters}", ask)
        return items


class Crossref(_Api):
    name = "Crossref"
    _identity = "mailto"

    def candidates(self, reference: Reference) -> list[CslItem]:
        doi = doi_of(reference.csl or {})
        if doi and (
            found := self._works(f"works/{quote(doi, safe='', errors='replace')}", {}, self._read)
        ):
            return found
        text = unnumbered(reference)[:_LONGEST_QUERY]
        query = {"query.bibliographic": text, "rows": ROWS, "select": _CROSSREF_FIELDS}
        return self._works("works", query, self._read) if text else []

    @staticmethod
    def _read(reply: dict[str, Any]) -> list[CslItem] | None:
        if not isinstance(message := reply.get("message"), dict):
            return None
        return list(
            map(item_from, [message] if "DOI" in message else listed(message, "items", dict))
        )


class OpenAlex(_Api):
    """It searches titles, not whole references, and each search spends from a daily allowance."""

    name = "OpenAlex"
    _identity = "api_key"
    _busy = (403,)

    def candidates(self, reference: Reference) -> list[CslItem]:
        item, fields = reference.csl or {}, {"select": _OPENALEX_FIELDS}
        doi = quote(doi_of(item), errors="replace")
        if doi and (found := self._works(f"works/doi:{doi}", fields, self._read)):
            return found
        # In lower case and without punctuation, no word is taken for an operator.
        words = " ".join(re.findall(r"\w+", text_of(item, "title")[:_LONGEST_QUERY].lower()))
        query = fields | {"search": words, "per_page": 2 * ROWS}
        return self._works("works", query, self._read) if words else []

    @staticmethod
    def _read(reply: dict[str, Any]) -> list[CslItem] | None:
        if "id" not in reply and "results" not in reply:
            return None
        return list(
            map(item_from_openalex, [reply] if "id" in reply else listed(reply, "results", dict))
        )
