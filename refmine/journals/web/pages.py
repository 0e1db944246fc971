"""Reading a page that a search found: its words and ISSNs, in its body and its metadata."""

from typing import Any, NamedTuple

from lxml import etree, html

from refmine.errors import InputError
from refmine.inputs.decoding import decode
from refmine.journals import issns
from refmine.journals.web.search import phrase
from refmine.net.cache import Cache
from refmine.net.errors import WebError
from refmine.net.fetching import Fetcher

_TYPES = ("text/html", "application/xhtml+xml", "text/plain")
_TITLE_TAGS = ("citation_title", "dc.title", "dc.title.alternative", "og:title")


class Content(NamedTuple):
    #: What the page calls itself, and all its words, both as `phrase`s.
    heading: str
    words: str
    issns: list[str]


def content_of(heading: str, text: str) -> Content:
    return Content(phrase(heading), phrase(f"{heading} {text}"), issns.in_text(text))


class PageReader:
    def __init__(self, cache: Cache, fetcher: Fetcher | None = None) -> None:
        self._cache, self._fetcher = cache, fetcher or Fetcher()
        self._failed: set[str] = set()

    def read(self, url: str) -> Content | None:
        """None for a page that is private, gone, slow or not text."""
        if url in self._failed:
            return None
        try:
            return Content(*self._cache.remember(f"page {url}", lambda: self._fetch(url)))
        except (WebError, InputError, etree.LxmlError):
            self._failed.add(url)
            return None

    def _fetch(self, url: str) -> Content:
        reply = self._fetcher.get(url)
        if reply.status != 200 or reply.headers.get_content_type() not in _TYPES:
            raise WebError("not a page")
        parser = html.HTMLParser(encoding="utf-8", remove_comments=True)
        root: Any = html.document_fromstring(decode(reply.body, url).encode(), parser)
        etree.strip_elements(root, "script", "style", with_tail=False)
        tags = [
            ((tag.get("name") or tag.get("property") or "").lower(), tag.get("content", ""))
            for tag in root.iter("meta")
        ]
        headings = [value for name, value in tags if name in _TITLE_TAGS]
        headings += [root.findtext(".//title") or ""]
        described = [f"ISSN {value}" if "issn" in name else value for name, value in tags]
        return content_of(" | ".join(headings), " ".join([*described, *root.itertext()]))
