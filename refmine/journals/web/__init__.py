"""Finding and confirming links on the web. Nothing here runs unless a service is configured.

With no journal given, each ISSN i on the N pages found weighs 1/N · Σ_j tf_ij · df_i / nt_j: its
count on page j, times the pages that have it, over the ISSNs on that page. Pages that bear the
publication's title as their own outrank those that only cite it.

To validate, the title and abstract are searched with each ISSN of the best candidates, and with the
best one's name. A page that really shows both confirms the link. If SearXNG finds nothing at all,
there is no link. Pages that prove nothing, silence from Crossref, a failure or a very short title
leave it unconfirmed. An empty reply with unresponsive engines is a failure, not proof of absence.

At each redirect the name is resolved once, all its addresses must be public, and the connection
goes to one of them. Of a PDF or a page that cannot be fetched, only the search's snippet is read.
"""

from pathlib import Path

from refmine.journals.web.crossref import Crossref
from refmine.journals.web.linking import WebLinker
from refmine.journals.web.pages import PageReader
from refmine.journals.web.search import WebSearch
from refmine.journals.web.searxng import Searxng
from refmine.net.cache import Cache

__all__ = ["WebLinker", "WebSearch", "configured_searches"]


def configured_searches(
    data_folder: Path, searxng_url: str, crossref_email: str
) -> list[WebSearch]:
    """A blank setting leaves its service off. Crossref comes first: it needs no page fetched."""
    cache = Cache(data_folder / "cache" / "web.sqlite3")
    searches: list[WebSearch] = [Crossref(crossref_email, cache)] if crossref_email else []
    if searxng_url:
        searches.append(Searxng(searxng_url, cache, PageReader(cache)))
    return searches
