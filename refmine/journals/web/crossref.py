"""Looking a publication up in Crossref, by its DOI or its title."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote, urlencode

from refmine.formats.inline import plain_text
from refmine.journals import issns
from refmine.journals.web.search import Page, Query, phrase
from refmine.net.cache import Cache
from refmine.net.errors import WebError
from refmine.net.service import Service, listed

API = "https://api.crossref.org"
ROWS, MAX_ROWS = 10, 30

_FIELDS = "DOI,title,subtitle,original-title,container-title,short-container-title,ISSN,issued"
_DOI = re.compile(r"10\.\d{4,9}/[!-~]+")

Work = dict[str, Any]


class Crossref:
    name = "Crossref"
    # Many regional journals register no DOIs.
    covers_the_web = False

    def __init__(
        self, email: str, cache: Cache, service: Service | None = None, url: str = API
    ) -> None:
        """Crossref asks for an address to write to, and allows more requests in return."""
        self._email, self._cache, self._url = email, cache, url
        self._service = service or Service()

    def search(self, query: Query) -> list[Page]:
        doi = _DOI.search(query.doi[:500])
        works = self._works(f"works/{quote(doi[0], safe='')}", {}) if doi else []
        if not works and query.title:
            works = list(self._titled(query))
        return [_page(work, query.term) for work in works]

    def _titled(self, query: Query) -> Iterator[Work]:
        """It ranks by likeness and always has some answer, so only the very title is kept."""
        title = phrase(query.title)
        search = {"query.bibliographic": query.title[:500], "select": _FIELDS, "rows": ROWS}
        for offset in range(0, MAX_ROWS, ROWS):
            works = self._works("works", search | {"offset": offset})
            for work in works:
                years = query.year and work["year"] and abs(query.year - work["year"])
                if title in work["titles"] and (years or 0) <= 1:
                    yield work
            if len(works) < ROWS or title not in works[-1]["titles"]:
                return

    def _works(self, path: str, parameters: dict[str, Any]) -> list[Work]:
        def ask() -> list[Work]:
            query = urlencode(parameters | {"mailto": self._email}, errors="replace")
            status, reply = self._service.get(f"{self._url}/{path}?{query}")
            if status == 404 and not parameters:
                return []
            message = reply.get("message") if isinstance(reply, dict) else None
            if not isinstance(message, dict):
                raise WebError(f"it answered {status}, with no works")
            return list(map(_work, listed(message, "items", dict) if parameters else [message]))

        works: list[Work] = self._cache.remember(f"{self._url}/{path} {parameters}", ask)
        return works


def _work(item: dict[str, Any]) -> Work:
    def texts(*keys: str) -> list[str]:
        return [plain_text(text) for key in keys for text in listed(item, key, str)]

    titles = [*texts("title", "original-title"), " ".join(texts("title")[:1] + texts("subtitle"))]
    # An unknown date is [[null]].
    dates = listed(item.get("issued"), "date-parts", list)
    year = dates[0][0] if dates and dates[0] else None
    return {
        "url": f"https://doi.org/{quote(str(item.get('DOI', '')), errors='replace')}",
        "titles": list(map(phrase, titles)),
        "journals": list(map(phrase, texts("container-title", "short-container-title"))),
        "issns": list(dict.fromkeys(issns.in_cell(" ".join(texts("ISSN"))))),
        "year": year if isinstance(year, int) else None,
    }


def _page(work: Work, term: str) -> Page:
    fits = not term or term in work["issns"] or phrase(term) in work["journals"]
    return Page(work["url"], tuple(work["issns"]), fits, is_own=True)
