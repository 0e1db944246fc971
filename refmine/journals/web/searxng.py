"""Web search through a SearXNG instance: GET /search?q=…&format=json&pageno=…"""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from urllib.parse import urlencode

from refmine.journals.cells import web_address
from refmine.journals.web.pages import PageReader, content_of
from refmine.journals.web.search import Inconclusive, Page, Query, phrase
from refmine.net.cache import Cache
from refmine.net.errors import WebError
from refmine.net.fetching import target_of
from refmine.net.service import Service, listed

MAX_RESULTS = 8
MAX_RESULT_PAGES = 2

# Engines ignore what follows about the 32nd word.
_TITLE_WORDS, _ABSTRACT_WORDS, _TERM_WORDS = 16, 8, 8
# Words alone: to SearXNG, one that starts with `!`, `:` or `<` is a command, even in quotes.
_WORD = re.compile(r"\w+(?:['’-]\w+)*")


class Searxng:
    name = "SearXNG"
    covers_the_web = True

    def __init__(
        self, url: str, cache: Cache, pages: PageReader, service: Service | None = None
    ) -> None:
        target_of(url)
        self._url = url.partition("?")[0].rstrip("/").removesuffix("/search")
        self._cache, self._pages, self._service = cache, pages, service or Service()
        #: The engines without which the latest results came.
        self._spared: set[str] = set()

    def search(self, query: Query) -> list[Page]:
        if not query.title:
            return []
        title = _opening(query.title, _TITLE_WORDS)
        term = _opening(query.term, _TERM_WORDS)
        parts = (title, _opening(query.abstract, _ABSTRACT_WORDS), term)
        words = " ".join(f'"{part}"' for part in parts if part)
        found = []
        for url, heading, snippet in islice(self._results(words), MAX_RESULTS):
            content = self._pages.read(url) or content_of(heading, snippet)
            fits = all(phrase(part) in content.words for part in (title, term) if part)
            found.append(Page(url, tuple(content.issns), fits, phrase(title) in content.heading))
            if term and fits and found[-1].is_own:
                break
        return found

    def _results(self, words: str) -> Iterator[list[str]]:
        """A reply has no true total, so the end is a page with nothing new."""
        seen: set[str] = set()
        for number in range(1, MAX_RESULT_PAGES + 1):
            url = (
                f"{self._url}/search?{urlencode({'q': words, 'format': 'json', 'pageno': number})}"
            )
            try:
                results = self._cache.remember(url, partial(self._ask, url))
            except WebError:
                if number == 1:
                    raise
                return
            new = {each[0]: each for each in results if each[0] not in seen}
            if not new:
                return
            seen.update(new)
            yield from new.values()

    def _ask(self, url: str) -> list[list[str]]:
        status, reply = self._service.get(url)
        if status == 403:
            raise WebError("it refuses JSON; add `json` to `search.formats` in its settings.yml")
        if not isinstance(reply, dict) or not isinstance(reply.get("results"), list):
            raise WebError(f"it answered {status}, with no list of results")
        results = [
            [address, str(result.get("title") or ""), str(result.get("content") or "")]
            for result in listed(reply, "results", dict)
            if (address := web_address(str(result.get("url"))))
        ]
        # Engines that are blocked still give a 200, which must not pass for "nothing found".
        failed = listed(reply, "unresponsive_engines", list)
        engines = {str(engine[:1]) for engine in failed}
        if results:
            self._spared = engines
        elif engines - self._spared:
            causes = "; ".join(": ".join(map(str, engine)) for engine in failed)
            raise Inconclusive(f"its engines did not answer ({causes[:200]})")
        return results


def _opening(text: str, words: int) -> str:
    return " ".join(_WORD.findall(text[:1000])[:words])
