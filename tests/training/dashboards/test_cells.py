import csv
import io
import re

import pytest
from lxml import html

from training.apps.dashboards.board import MOST_SHOWN
from training.apps.dashboards.tables import TABLES


@pytest.fixture
def read(team, client_for):
    client = client_for(team.marta.user)

    def page(url, **headers):
        response = client.get(url, headers=headers)
        assert response.status_code == 200, url
        return html.fromstring(response.text)

    return page


def rows_of(response):
    assert response["Content-Type"] == "text/csv; charset=utf-8"
    assert response.content.startswith("\ufeff".encode())
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def counts(page):
    return tuple(map(int, re.search(r"errors in (\d+) of (\d+)", page.text_content()).groups()))


def test_a_heat_map_shows_counts_and_intervals_and_marks_small_cells(scored, read):
    apa, abnt = read(f"/dashboards/{scored.dataset.pk}/styles").xpath("//table/tbody/tr")
    assert " ".join(apa.text_content().split()) == "APA 40 1.000 1.000–1.000 1.000 1.000–1.000"
    assert "0.667†" in abnt.text_content() and len(abnt.find_class("few")) == 2
    assert [counts(read(url)) for url in abnt.xpath(".//a/@href")] == [(0, 5), (5, 5)]


@pytest.mark.parametrize(
    "tab", ["", "/languages", "/fields", "/noise", "/calibration", "/versions"]
)
def test_every_figure_opens_references(scored, read, tab):
    page = read(f"/dashboards/{scored.dataset.pk}{tab}?focus={scored.careless.version_id}")
    figures = page.find_class("score")
    assert len(figures) >= 2
    for url in {figure.get("href") for figure in figures} | set(page.xpath("//svg//a/@href")):
        assert read(url).find_class("pair"), url


def test_a_confusion_opens_gold_beside_predicted_with_the_difference_marked(scored, read):
    matrix = read(f"/dashboards/{scored.dataset.pk}/confusion?focus={scored.careless.version_id}")
    page = read(matrix.find_class("confusions")[0].xpath(".//a/@href")[0])
    assert (page.findtext(".//h1"), counts(page)) == ("Title read as Source", (5, 5))
    pair = page.find_class("pair")[0]
    assert pair.xpath(".//mark[@data-differs]/@data-label") == ["title", "container-title"]
    gold, predicted = (side.text_content() for side in pair.find_class("reference"))
    assert gold == predicted and gold.startswith('=HYPERLINK("x") <mark data-label="title"><b>')


@pytest.mark.parametrize(
    ("cell", "size", "wrong"),
    [
        ({}, 45, 5),
        ({"wrong": "true"}, 5, 5),
        ({"language": "es"}, 40, 0),
        ({"style": "abnt", "field": "year"}, 5, 5),
        ({"field": "year", "wrong": "true"}, 0, 0),
        ({"field": "container-title"}, 5, 5),
        ({"confidence": 3}, 5, 5),
        ({"confidence": 0}, 0, 0),
        ({"gold": "title", "predicted": "title"}, 40, 0),
        ({"noise": 0}, 45, 5),
    ],
)
def test_the_api_lists_a_cells_references_with_errors_first(scored, team, cell, size, wrong):
    found = team.marta.api.get(f"/api/v1/evaluations/{scored.careless.pk}/references", cell).json()
    expected = [["title", "container-title"]] * wrong + [[]] * (size - wrong)
    assert [each["wrong"] for each in found["results"]] == expected


def test_a_cell_that_cannot_be_is_refused(scored, team, client_for):
    client, pk = client_for(team.marta.user), scored.careless.pk
    for query in ("field=x", "gold=title", "confidence=10", "noise=-1", "style=%00", "noise=7"):
        status = team.marta.api.get(f"/api/v1/evaluations/{pk}/references?{query}").status_code
        assert status == (404 if query == "noise=7" else 400), query
        assert client.get(f"/dashboards/evaluations/{pk}?{query}").status_code == 404
    for query in ("model=x", f"model={10**30}", "focus=²"):
        assert client.get(f"/dashboards/{scored.dataset.pk}/confusion?{query}").status_code == 200
    assert client.get(f"/dashboards/{10**30}").status_code == 404


def test_tables_download_with_text_that_stays_text(scored, team):
    def table(name, **query):
        url = f"/api/v1/dashboards/{scored.dataset.pk}/{name}.csv"
        return rows_of(team.marta.api.get(url, query, headers={"Accept": "text/csv"}))

    for name in TABLES:
        assert {row["model"] for row in table(name)} == {"'=careful", "careless"}, name
    styles = table("styles", model=scored.careless.version_id)
    assert [(row["style"], row["references"], row["f1"]) for row in styles] == [
        ("abnt", "5", "0.666667"),
        ("apa", "40", "1.0"),
    ]
    url = f"/api/v1/evaluations/{scored.careless.pk}/references.csv?wrong=1"
    assert [row["text"][:11] for row in rows_of(team.marta.api.get(url))] == ["'=HYPERLINK"] * 5


def test_versions_show_the_gain_over_the_parent(scored, read):
    page = read(f"/dashboards/{scored.dataset.pk}/versions")
    assert f"+0.037 (#{scored.careless.version_id})" in page.text_content()


def test_of_many_models_each_architecture_is_shown_and_any_can_be_chosen(scored, read):
    for number in range(MOST_SHOWN):
        scored.add(f"later-{number}", "bilstm")
    url = f"/dashboards/{scored.dataset.pk}"
    names = read(url).xpath("//table//th/a/text()")
    careless, careful = scored.careless.version.label, scored.careful.version.label
    assert len(names) == MOST_SHOWN and careless in names and careful not in names
    chosen = read(f"{url}?model={scored.careful.version_id}")
    assert chosen.xpath("//table//th/a/text()") == [careful]


def test_a_decimal_comma_reaches_the_text_and_never_the_drawing(scored, read):
    page = read(f"/dashboards/{scored.dataset.pk}", **{"Accept-Language": "es"})
    assert "0,963" in page.text_content()
    lengths = page.xpath(
        "//svg//@*[name()='x' or name()='y' or name()='x1' or name()='y1' or name()='width']"
    )
    assert lengths and not any("," in length for length in lengths)
