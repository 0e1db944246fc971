"""Crossref and OpenAlex are played by the test's server."""

import gzip
import io
import json
from pathlib import Path

import pytest

import refmine
from refmine.errors import InputError
from refmine.formats.inline import plain_text
from refmine.net.cache import Cache
from refmine.net.service import Service
from refmine.reading.work_catalogues import read_works
from refmine.works import Catalogue, Matcher
from refmine.works.disagreements import disagreements
from refmine.works.services import Crossref, OpenAlex
from tests.journals.invented import as_json
from tests.works.invented import TITLE, cited, item

REPLIES = Path(__file__).parents[3] / "shared" / "samples" / "crossref"
CROSSREF = {
    "DOI": "10.1000/riego1",
    "type": "journal-article",
    "title": ["Redes de <i>riego</i> y poder local en la sierra norte"],
    "author": [{"family": "Paz", "given": "Carmen", "sequence": "first", "affiliation": []}],
    "container-title": ["Cuadernos de Hidrología Andina"],
    "issued": {"date-parts": [[2016, 3]]},
    "volume": "12",
    "page": "45-67",
}
REPLY = {"status": "ok", "message-type": "work-list", "message": {"items": [CROSSREF]}}
OPENALEX = {
    "id": "https://openalex.org/W1",
    "doi": "https://doi.org/10.1000/riego1",
    "type": "article",
    "display_name": TITLE,
    "publication_year": 2016,
    "authorships": [{"author": {"display_name": "Carmen Paz"}}],
    "primary_location": {"source": None},
    "biblio": {"volume": "12", "issue": None, "first_page": "45", "last_page": "67"},
    "is_retracted": True,
}
FILES = {
    "csl": json.dumps([item(DOI="10.1000/riego1")], indent=2),
    "lines": json.dumps(CROSSREF),
    "reply": json.dumps(REPLY, indent=1),
    "replies": f"{json.dumps(REPLY)}\n" * 2,
    "dump": json.dumps({"items": [CROSSREF]}),
    "bibtex": f"@article{{a, author={{Paz, C.}}, title={{{TITLE}}}, year=2016, doi={{10.1000/riego1}}}}",
    "ris": f"TY  - JOUR\nAU  - Paz, C.\nTI  - {TITLE}\nPY  - 2016\nDO  - 10.1000/riego1\nER  - \n",
    "nbib": f"PMID- 1\nTI\xa0 – {TITLE}.\nFAU - Paz, Carmen\nDP  - 2016 Mar\nTA  - Cuad Hidrol Andin\nAID - 10.1000/riego1 [doi]\n",
}


def read(data, problems=None):
    report = pytest.fail if problems is None else problems.append
    return list(read_works(io.BytesIO(data), "catalogue", report))


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("saved", [str.encode, lambda text: gzip.compress(text.encode("utf-16"))])
def test_each_kind_of_catalogue_gives_the_match_and_lends_its_doi(name, saved):
    found = Matcher([Catalogue(read(saved(FILES[name])))]).match(cited())
    assert (found.item["title"], found.record["DOI"]) == (TITLE, "10.1000/riego1")


def test_bad_records_are_reported_and_bad_files_refused():
    odd = {"title": [7, None], "author": "x", "issued": {"date-parts": [[None]]}, "custom": 3}
    problems = []
    assert len(read(f'{json.dumps(odd)}\n{{"type": "book"}}\n{{"a\n'.encode(), problems)) == 1
    assert [each.place for each in problems] == ["line 2", "line 3"]
    for data in (b"", b"[]", b"Paz, C. (2016). Redes.", b'{"items": [{"ti', b"\x1f\x8b\x08"):
        with pytest.raises(InputError):
            read(data)


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("CO<sub>2</sub> in &lt;i&gt;Zea&lt;/i&gt; &amp;amp; soil", "CO2 in Zea & soil"),
        ("CO\n    <sub>2</sub>\n    flux", "CO2 flux"),
        ('Of <mml:math xmlns:mml="x"> <mml:msub> <mml:mi>T</mml:mi> <mml:mi>c</mml:mi> </mml:msub> </mml:math> in', "Of Tc in"),
        ("If x<b and c>d", "If x<b and c>d"),
    ],
)  # fmt: skip
def test_markup_leaves_a_title(marked, plain):
    assert plain_text(marked) == plain


def test_no_match_is_an_answer_and_rivals_make_a_doubt():
    records = [item(DOI="10.1000/a1"), item(volume="14", page="1-9", DOI="10.1000/b2")]
    matcher = Matcher([Catalogue(records)])
    assert matcher.match(cited()).to_dict()["doubtful"] is False
    assert matcher.match(cited("Otra cosa", "Vega, J.")).to_dict()["match"] is None
    vague = matcher.match(cited(volume="", page=""))
    assert (vague.is_doubtful, len(vague.candidates), "DOI" in vague.record) == (True, 2, False)


def test_a_match_shows_disagreements_and_keeps_the_reference_s_own_values():
    more = {"updated-by": [{"type": "retraction"}], "published-print": {"date-parts": [[2017]]}}
    [record] = read(json.dumps(CROSSREF | more).encode())
    assert list(disagreements(item(year=2018, page="45-76"), record)) == [
        ("notice", "", "retraction"),
        ("issued", "2018", "2016"),
        ("page", "45-76", "45-67"),
    ]
    assert len(list(disagreements(item(year=2017, page="45-67"), record))) == 1


@pytest.fixture
def service(site, tmp_path):
    def make(kind):
        paced = Service(pause=0, sleep=make.waits.append, also_busy=(403,))
        return kind("me", Cache(tmp_path / "cache.sqlite3"), paced, url=site.url)

    make.waits = []
    return make


def test_crossref_s_real_replies_are_validated_and_not_trusted(site, service):
    if not REPLIES.exists():
        pytest.skip("../shared/samples/crossref is not here")
    real = (REPLIES / "unstructured-ref-response-1.json").read_bytes()
    site.routes["/works"] = lambda query: (200, {}, real)
    article, paper = refmine.parse(
        [
            "Tkaczyk D, Szostek P, Fedoryszak M, et al. CERMINE: automatic extraction of structured metadata from scientific literature. Int J Doc Anal Recognit. 2015;18(4):317-35.",
            "Tkaczyk, D., & Bolikowski, L. (2014). CERMINE: Automatic extraction of metadata and references from scientific literature. In 11th IAPR International Workshop on Document Analysis Systems.",
        ]
    )
    found = map(Matcher([service(Crossref)]).match, (article, paper, cited()))
    assert [each.item and each.item["DOI"] for each in found] == [
        "10.1007/s10032-015-0249-8",
        "10.1109/das.2014.63",
        None,
    ]
    assert site.requests[0][1]["query.bibliographic"] == article.text


def test_a_busy_service_is_waited_for_and_its_answer_kept(site, service):
    replies = [as_json({}, 429, **{"Retry-After": "7"}), as_json(REPLY)]
    site.routes["/works"] = lambda query: replies.pop(0)
    matcher = Matcher([service(Crossref)])
    assert [matcher.match(cited()).item["DOI"] for _ in range(2)] == ["10.1000/riego1"] * 2
    assert (service.waits, len(site.requests), site.requests[0][1]["mailto"]) == ([7], 2, "me")


def test_a_failure_is_reported_once_and_is_not_taken_for_no_match(site, service):
    site.routes["/works"] = lambda query: as_json({"error": "Invalid filter"}, 400)
    problems = []
    matcher = Matcher([service(OpenAlex)], problems.append)
    assert [matcher.match(cited()).is_complete for _ in range(3)] == [False] * 3
    assert (len(problems), len(site.requests), "400" in problems[0].cause) == (1, 1, True)


def test_openalex_is_asked_by_doi_then_by_title_and_only_when_needed(site, service):
    site.routes["/works"] = lambda query: as_json({"meta": {"count": 1}, "results": [OPENALEX]})
    assert Matcher([Catalogue([item()]), service(OpenAlex)]).match(cited()).item == item()
    assert not site.requests
    found = Matcher([service(OpenAlex)]).match(cited(DOI="10.1000/riego12")).to_dict()
    assert [path for path, _ in site.requests] == ["/works/doi:10.1000/riego12", "/works"]
    assert [each["variable"] for each in found["disagreements"]] == ["notice", "DOI"]
