"""SearXNG and Crossref are played by the test's server, with replies of their documented shape."""

from types import SimpleNamespace

import pytest

from refmine.journals.web import WebLinker, configured_searches
from refmine.journals.web.crossref import Crossref
from refmine.journals.web.linking import issn_weights
from refmine.journals.web.pages import PageReader
from refmine.journals.web.search import Query
from refmine.journals.web.searxng import Searxng
from refmine.net import cache
from refmine.net.cache import Cache
from refmine.net.errors import WebError
from refmine.net.fetching import Fetcher
from refmine.net.service import Service
from tests.journals.invented import as_json, guard, id_of, issn, link, linker

TITLE = "Redes de riego en la sierra"


@pytest.fixture
def web(site, tmp_path):
    kept, waits, problems = Cache(tmp_path / "cache.sqlite3"), [], []
    service = Service(pause=0, sleep=waits.append)
    searxng = Searxng(site.url, kept, PageReader(kept, Fetcher(guard)), service)
    crossref = Crossref("a@example.org", kept, service, site.url)

    def refine(search, journal="", **fields):
        found = link(journal, **{"title": TITLE} | fields)
        return WebLinker(linker(), [search], problems.append).refine(found)

    return SimpleNamespace(**locals())


def results(*urls, failed=()):
    found = [{"url": url, "title": "Result", "content": "…", "engine": "x"} for url in urls]
    return as_json({"query": "", "results": found, "unresponsive_engines": list(failed)})


def article(site, path, number, title=TITLE):
    head = f'<meta name="citation_title" content="{title}"><meta name="citation_issn" content="{number}">'
    return site.page(
        path, f"<html><head>{head}</head><body><script>{issn(9)}</script>2007-2015</body>"
    )


def queries(site):
    return [
        query["q"] for path, query in site.requests if path == "/search" and query["pageno"] == "1"
    ]


def test_weights_follow_the_paper_s_equation():
    weights = issn_weights([["a", "a", "b"], ["a"], ["b", "c", "d", "e"], []])
    assert weights == pytest.approx(
        {"a": (2 * 2 / 3 + 2) / 4, "b": (2 / 3 + 2 / 4) / 4} | dict.fromkeys("cde", 1 / 16)
    )


def test_nothing_is_searched_until_a_service_is_configured(tmp_path):
    assert configured_searches(tmp_path, "", "") == []


def test_with_no_journal_given_the_pages_found_name_it(site, web):
    listing = site.page("/list", f"<p>{TITLE}</p>" + " ".join(issn(n) for n in range(4, 12)))
    own, unrelated = article(site, "/own", issn(3)), article(site, "/other", issn(8), "Otro asunto")
    site.routes["/search"] = lambda _: results(listing, own, unrelated)
    found = web.refine(web.searxng)
    assert (id_of(found), found.route, found.confirmation, found.pages) == (
        "2",
        "web",
        "web",
        (own,),
    )
    assert (len(found.candidates), found.doubtful) == (1, False)
    assert web.refine(web.searxng, year=2001).journal is None


def test_a_list_of_many_issns_is_under_the_threshold_and_a_citing_page_leaves_doubt(site, web):
    listing = site.page("/list", f"<p>{TITLE}</p>" + " ".join(issn(n) for n in range(4, 12)))
    citing = site.page(
        "/citing", f"<title>Otro</title><p>ISSN {issn(3)}</p><li>Riego y otras obras</li>"
    )
    site.routes["/search"] = lambda _: results(listing, citing)
    assert web.refine(web.searxng).outcome == "no-journal-given"
    assert web.refine(web.searxng, title="Riego y otras obras").doubtful


def test_validation_asks_the_paper_s_exact_phrases_and_drops_what_the_web_lacks(site, web):
    site.routes["/search"] = lambda _: results()
    found = web.refine(
        web.searxng, "Revista Tinkuna", title=f'!!g "{TITLE}" :fr', abstract="Se estudia."
    )
    phrases = f'"g {TITLE} fr" "Se estudia"'
    assert queries(site) == [f'{phrases} "{issn(3)}"', f'{phrases} "Tinkuna"']
    assert (found.journal, found.outcome, found.doubtful) == (None, "not-on-the-web", True)


def test_the_web_tells_namesakes_apart(site, web):
    own = article(site, "/own", issn(5))
    site.routes["/search"] = lambda _: results(own)
    found = web.refine(web.searxng, "Huellas del Sur")
    assert (id_of(found), found.ambiguous, found.doubtful) == ("4", False, False)


def test_a_name_confirms_unless_the_publication_s_own_page_has_another_issn(site, web):
    citing = site.page("/citing", f"<li>Paz, C. {TITLE.upper()}. <i>Tinkuna</i>, 6.</li>")
    site.routes["/search"] = lambda query: results(citing if TITLE in query["q"] else own)
    own = article(site, "/own", issn(99), "Riego y otras obras | Tinkuna")
    assert web.refine(web.searxng, "Tinkuna").confirmation == "web"
    found = web.refine(web.searxng, "Tinkuna", title="Riego y otras obras")
    assert (found.confirmation, found.doubtful) == ("unconfirmed", True)


def test_a_result_on_a_private_address_is_not_fetched_and_proves_nothing(site, web):
    article(site, "/own", issn(3))
    site.routes["/search"] = lambda _: results(f"{site.url}/own", "javascript:alert(1)")
    found = web.refine(web.searxng, "Tinkuna")
    assert (id_of(found), found.confirmation) == ("2", "unconfirmed")
    assert {path for path, _ in site.requests} == {"/search"}


def test_an_issn_a_book_and_a_bare_title_cause_no_search(site, web):
    web.refine(web.searxng, issn=issn(3))
    web.refine(web.searxng, is_article=False)
    web.refine(web.searxng, "Tinkuna", title="Editorial")
    assert site.requests == []


def test_results_are_paged_and_asked_for_once(site, web):
    urls = {"1": site.named("/gone"), "2": article(site, "/own", issn(3))}
    site.routes["/search"] = lambda query: results(urls[query["pageno"]])
    assert [page.fits for page in web.searxng.search(Query(TITLE))] == [False, True]
    count = len(site.requests)
    assert web.searxng.search(Query(TITLE))[1].issns == (issn(3),)
    assert len(site.requests) == count


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((403, {}, b"Forbidden"), "search.formats"),
        ((200, {}, b"<html>"), "not JSON"),
        (as_json({"error": "No query"}, 400), "400"),
        (as_json([]), "no list"),
        ((429, {"Retry-After": "3600"}, b""), "429"),
    ],
)
def test_a_failing_service_is_reported_once_and_links_stay_unconfirmed(site, web, reply, cause):
    site.routes["/search"] = lambda _: reply
    refiner = WebLinker(linker(), [web.searxng], web.problems.append)
    found = [refiner.refine(link(name, title=TITLE)) for name in ("Tinkuna", "Ayllu")]
    assert [(id_of(each), each.confirmation) for each in found] == [
        ("2", "unconfirmed"),
        ("7", "unconfirmed"),
    ]
    assert len(site.requests) == len(web.problems) == 1 and cause in web.problems[0].cause


def test_a_busy_service_is_waited_for_and_its_rate_is_kept(site, web):
    rate = {"X-Rate-Limit-Limit": "2", "X-Rate-Limit-Interval": "100s"}
    replies = iter(
        [
            (503, {}, b""),
            (429, {"Retry-After": "9"}, b""),
            (502, {}, b""),
            as_json(1, **rate),
            as_json(2),
        ]
    )
    site.routes["/"] = lambda _: next(replies)
    assert [web.service.get(site.url) for _ in range(2)] == [(200, 1), (200, 2)]
    assert web.waits[:3] == [2, 9, 8] and 30 < web.waits[3] <= 50
    site.routes["/"] = lambda _: (500, {}, b"")
    with pytest.raises(WebError, match="500"):
        web.service.get(site.url)


def work(title=TITLE, number=3, year=2015):
    issued = {"date-parts": [[year]]}
    return {"DOI": "10.5555/x", "title": [title], "ISSN": [issn(number)], "issued": issued}


def test_crossref_finds_the_journal_by_the_very_title_over_pages(site, web):
    pages = {
        "0": [work("Redes de pesca", 8), *[work(number=9, year=1990)] * 9],
        "10": [work(year=None), {}],
    }
    site.routes["/works"] = lambda query: as_json(
        {"status": "ok", "message": {"items": pages[query["offset"]]}}
    )
    found = web.refine(web.crossref, year=2015)
    assert (id_of(found), found.confirmation, found.pages) == (
        "2",
        "web",
        ("https://doi.org/10.5555/x",),
    )
    assert [(query["offset"], query["mailto"]) for _, query in site.requests] == [
        ("0", "a@example.org"),
        ("10", "a@example.org"),
    ]


def test_crossref_looks_up_a_doi_and_its_silence_proves_nothing(site, web):
    site.routes["/works/10.5555%2Fx"] = lambda _: as_json({"message": work(number=99)})
    site.routes["/works"] = lambda _: as_json({"message": {"items": []}})
    assert (
        web.refine(web.crossref, title="", doi="https://doi.org/10.5555/x").outcome
        == "issn-not-listed"
    )
    found = web.refine(web.crossref, "Tinkuna", doi="10.5555/unknown")
    assert (id_of(found), found.confirmation, web.problems) == ("2", "unconfirmed", [])


def test_the_cache_forgets_what_is_old_or_too_much_and_may_be_damaged(tmp_path, monkeypatch):
    now, path = [0], tmp_path / "cache.sqlite3"
    monkeypatch.setattr(cache, "MAX_ANSWERS", 2)
    kept = Cache(path, lambda: now[0])
    assert [kept.remember(key, lambda n=n: n) for n, key in enumerate("aabca")] == [0, 0, 2, 3, 4]
    now[0] = cache.KEPT_SECONDS + 1
    assert kept.remember("a", lambda: 5) == 5
    path.write_bytes(b"not a database" * 100)
    assert kept.remember("a", lambda: 6) == 6


def test_a_suspended_engine_and_one_query_with_no_hits_stop_no_searching(site, web):
    page, failed = article(site, "/a", issn(3)), [["brave", "Suspended: too many requests"]]
    site.routes["/search"] = lambda query: results(*[page] * (TITLE in query["q"]), failed=failed)
    refiner = WebLinker(linker(), [web.searxng], web.problems.append)
    titles = ("Nada de nada aquí", TITLE, "Tampoco hay nada aquí")
    found = [refiner.refine(link("Tinkuna", title=title)) for title in titles]
    assert [each.confirmation for each in found] == ["unconfirmed", "web", None]
    assert len(web.problems) == 1


def test_markup_in_crossref_s_title_hides_no_work(site, web):
    work = {"DOI": "10.1000/1", "title": ["El CO<sub>2</sub> del <i>suelo</i>"], "ISSN": [issn(3)]}
    site.routes["/works"] = lambda _: as_json({"message": {"items": [work]}})
    assert web.crossref.search(Query("El CO2 del suelo"))[0].issns == (issn(3),)
