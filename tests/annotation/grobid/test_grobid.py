import io
from contextlib import ExitStack
from urllib.parse import urlencode

import bibtexparser
import pytest
from grobid_client.grobid_client import GrobidClient
from lxml import etree
from reportlab.pdfgen.canvas import Canvas

from annotation.features.grobid import guards, routes
from annotation.features.grobid.models import Switch
from tests.web.browser import sign_in

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("rate_clock")]

ARTICLE = "Salas, P., & Vega, J. (2019). Lectura y escuela rural. Perfiles de Aula, 41(2), 153-170."
BOOK = "Mora, A. (2012). Bibliotecas e memória urbana. São Paulo: Editora Ponte."
TITLES = ["Lectura y escuela rural", "Bibliotecas e memória urbana"]
PROSE = "The rivers of the south carry less water each year, and the towns along them have noticed."
BIBTEX = {"Accept": "application/x-bibtex"}
FORM = "application/x-www-form-urlencoded"


@pytest.fixture
def post(client):
    Switch.objects.create(pk=1, is_open=True)

    def send(route, headers=None, address="127.0.0.1", **fields):
        body = urlencode(fields, doseq=True)
        return client.post(f"/api/{route}", body, FORM, headers=headers, REMOTE_ADDR=address)

    return send


def pdf(*lines):
    canvas = Canvas(file := io.BytesIO())
    for number, line in enumerate(lines):
        canvas.drawString(40, 780 - 24 * number, line)
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def texts(xml, path):
    return [element.text for element in etree.fromstring(xml).iterfind(path)]


def test_an_admin_opens_the_routes_and_grobids_own_client_uses_them(
    live_server, site_admin, page, check_accessibility, tmp_path
):
    assert GrobidClient(live_server.url, check_server=False).ping() == (False, 401)
    sign_in(page, live_server.url, "root")
    page.get_by_text("Administration").click()
    page.get_by_role("link", name="GROBID").click()
    page.get_by_label("Answer without a token").check()
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Open to anyone").wait_for()
    check_accessibility(page)

    (tmp_path / "list.txt").write_text(f"{ARTICLE}\n\n\xa0\n{BOOK}\n\n", encoding="utf-8")
    (tmp_path / "paper.pdf").write_bytes(pdf(*[PROSE] * 5, "References", ARTICLE, BOOK))
    client = GrobidClient(live_server.url)
    for service, name in (("processCitationList", "list"), ("processReferences", "paper")):
        client.process(service, str(tmp_path), n=1, include_raw_citations=True)
        tei = (tmp_path / f"{name}.grobid.tei.xml").read_bytes()
        assert texts(tei, ".//{*}title[@type='main']") == TITLES
        assert texts(tei, ".//{*}note[@type='raw_reference']") == [ARTICLE, BOOK]


@pytest.mark.parametrize(
    "route", ["isalive", "version", "processCitation", "processCitationList", "processReferences"]
)
def test_by_default_every_route_needs_a_token(client_for, api_for, ana, route):
    method = "post" if route.startswith("process") else "get"
    refusal = getattr(client_for(ana), method)(f"/api/{route}")
    assert refusal.status_code == 401 and "until a site admin opens them" in refusal.text
    answer = getattr(api_for(ana), method)(f"/api/{route}")
    assert answer.status_code == (400 if method == "post" else 200)


def test_only_site_admins_see_or_set_the_switch(api_for, client_for, ana, site_admin, client):
    assert client_for(ana).post("/grobid", {"is_open": "on"}).status_code == 403
    assert api_for(ana).patch("/api/v1/grobid", {"is_open": True}).status_code == 403
    admin = api_for(site_admin)
    assert admin.get("/api/v1/grobid").json() == {"is_open": False, "requests_per_minute": 300}
    assert admin.patch("/api/v1/grobid", {"requests_per_minute": 0}).status_code == 400
    admin.patch("/api/v1/grobid", {"is_open": True})
    assert client.get("/api/isalive").text == "true"
    assert client.get("/api/version").json().keys() == {"version", "revision"}
    admin.patch("/api/v1/grobid", {"is_open": False})
    assert client.get("/api/isalive").status_code == 401


def test_one_citation_is_a_bare_biblstruct_or_the_entry_minus_one(post, client):
    response = post("processCitation", citations=ARTICLE)
    assert response["Content-Type"] == "application/xml; charset=UTF-8"
    assert texts(response.content, "analytic/author/persName/surname") == ["Salas", "Vega"]
    assert 'unit="page" from="153" to="170"' in response.text
    assert "raw_reference" not in response.text
    put = client.put("/api/processCitation", urlencode({"citations": ARTICLE}), FORM)
    multipart = client.post("/api/processCitation", {"citations": ARTICLE})
    assert put.content == multipart.content == response.content

    bibtex = post("processCitation", BIBTEX, citations=BOOK, includeRawCitations="true").text
    (entry,) = bibtexparser.parse_string(bibtex).entries
    assert (entry.key, entry["title"], entry["raw"]) == ("-1", TITLES[1], BOOK)


def test_ids_give_each_citations_place_among_the_blank_and_bad_ones(post):
    citations = ["", ARTICLE, "x" * 5_001, "a\0b", BOOK]
    root = etree.fromstring(post("processCitationList", citations=citations).content)
    assert root.xpath("//@xml:id") == ["b1", "b4"]
    bibtex = post("processCitationList", BIBTEX, citations=citations).text
    assert [entry.key for entry in bibtexparser.parse_string(bibtex).entries] == ["1", "4"]


def test_a_list_may_be_longer_than_djangos_forms_up_to_the_limit(post):
    blanks = [""] * (routes.MAX_REQUEST_REFERENCES - 1)
    assert TITLES[1] in post("processCitationList", citations=[*blanks, BOOK]).text
    for more in (2, 100):
        assert post("processCitationList", citations=blanks + [""] * more).status_code == 413


def test_nothing_to_parse_is_204_and_a_missing_field_400(post, client):
    assert post("processCitation", citations=" ").status_code == 204
    assert post("processCitationList", citations=["", ""]).status_code == 204
    assert post("processCitationList", citation=BOOK).status_code == 400
    assert post("processReferences", input="not a file").status_code == 400
    assert client.post("/api/processCitation", {}, "application/json").status_code in (400, 415)


@pytest.mark.parametrize(
    ("data", "status", "words"),
    [
        (pdf(*[PROSE] * 9), 204, ""),
        (pdf(), 400, "no text layer"),
        (b"%PDF-1.4", 400, "[BAD_INPUT_DATA]"),
    ],
    ids=["no list", "scan", "damaged"],
)
def test_a_pdf_that_gives_nothing(post, client, data, status, words):
    response = client.post("/api/processReferences", {"input": io.BytesIO(data)})
    assert response.status_code == status and words in response.text


def test_coordinates_are_given_when_they_are_asked_for(post, client):
    def coordinates(**fields):
        data = io.BytesIO(pdf(*[PROSE] * 5, "References", ARTICLE, BOOK))
        reply = client.post("/api/processReferences", {"input": data, **fields})
        return [
            each.get("coords") for each in etree.fromstring(reply.content).iter("{*}biblStruct")
        ]

    assert coordinates() == coordinates(teiCoordinates="figure") == [None, None]
    first, second = coordinates(teiCoordinates=["ref", "biblStruct"])
    page, x, y, width, height = map(float, first.split(","))
    # The seventh line's baseline is 206 points below the top of an A4 page.
    assert (page, x) == (1, 40) and y < 206 < y + height < 212 and 400 < width < 520
    assert float(second.split(",")[2]) == pytest.approx(y + 24)


def test_an_address_over_the_rate_is_told_to_wait_and_others_are_not(post, api_for, ana):
    Switch.objects.update(requests_per_minute=2)
    answers = [
        post("processCitation", {"X-Forwarded-For": f"10.0.0.{n}"}, citations="") for n in range(3)
    ]
    assert [answer.status_code for answer in answers] == [204, 204, 503]
    assert 0 < int(answers[2]["Retry-After"]) <= 60
    assert post("processCitation", address="127.0.0.2", citations="").status_code == 204
    assert (
        api_for(ana).post("/api/processCitation", {"citations": ""}, "multipart").status_code == 204
    )


def test_a_busy_server_says_so(post, monkeypatch):
    monkeypatch.setattr(guards, "_WAIT_SECONDS", 0.01)
    with ExitStack() as others:
        for _ in range(guards.MAX_AT_ONCE):
            others.enter_context(guards.slot())
        assert post("processCitation", citations=BOOK).status_code == 503
    assert post("processCitation", citations=BOOK).status_code == 200
