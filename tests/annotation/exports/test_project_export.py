import csv
import io
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from annotation.base.downloads import FORMATS
from tests.formats.exporting import read_back
from tests.web.browser import sign_in
from tests.web.projects import add_references, book

SECRET = {"spans": [{"label": "series", "start": 0, "end": 4}], "authors": [{"literal": "Secreto"}]}


@pytest.fixture
def entries(team):
    books = [book(0, 0.2), book(1), replace(book(2, 0.95), columns={"folio": "007"})]
    return add_references(team.project, books)


def export(member, **query):
    response = member.api.get(f"{member.base}/export", query)
    assert response.status_code == 200 and response.streaming
    return response.getvalue()


def numbers(data):
    return [int(reference.value("title")[-1]) for reference in read_back(data)]


def test_an_export_has_what_the_list_has(team, entries, client_for):
    team.rita.post("references/accept", ids=[entries[1].pk])
    assert numbers(export(team.ana)) == [0, 1, 2]
    assert numbers(export(team.ana, status="approved", format="anystyle")) == [1]
    assert numbers(export(team.ana, max_confidence=0.3, format="conll")) == [0]
    url = f"/projects/{team.project.pk}/export?confidence=high&format=jats"
    response = client_for(team.ana.user).get(url)
    assert response["Content-Disposition"] == 'attachment; filename="revista-andina.jats.xml"'
    assert numbers(response.getvalue()) == [2]


def test_a_table_has_peoples_corrections_and_the_carried_columns(team, entries):
    team.ana.save(entries[0], "accept", authors=[{"literal": "Grupo Vega"}])
    rows = csv.DictReader(io.StringIO(export(team.ana, format="csv").decode()))
    expected = [("Grupo Vega", ""), ("Vega, J.", ""), ("Vega, J.", "007")]
    assert [(row["author"], row["folio"]) for row in rows] == expected


def test_no_format_shows_blind_work(team, entries):
    team.configure(double_share=100)
    formats = FORMATS.keys() - {"xlsx", "docx"}  # which hold the time, and what CSV and text do
    before = {name: export(team.marta, format=name) for name in formats}
    team.ana.save(entries[0], "accept", **SECRET)
    assert team.ana.open(entries[0])["blind"]
    for member in (team.beto, team.marta):
        assert {name: export(member, format=name) for name in formats} == before


def test_outsiders_and_unknown_formats_are_refused(team, make_user, api_for, client_for, client):
    path, outsider = f"/projects/{team.project.pk}/export", make_user("olga")
    assert client.get(path).status_code == 302
    assert client.get(f"/api/v1{path}").status_code == 401
    assert client_for(outsider).get(path).status_code == 404
    assert api_for(outsider).get(f"/api/v1{path}").status_code == 404
    assert client_for(team.ana.user).get(f"{path}?format=doc").status_code == 400
    assert team.ana.api.get(f"/api/v1{path}?format=doc").status_code == 400


def test_the_lists_menu_exports_what_was_searched_for(live_server, team, entries, page):
    sign_in(page, live_server.url, "ana")
    page.goto(f"{live_server.url}/projects/{team.project.pk}/references")
    page.get_by_role("searchbox").fill("rural 2")
    expect(page.locator(".entry")).to_have_count(1)
    page.get_by_text("Export the matches").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="JSON Lines").click()
    assert numbers(download.value.path().read_bytes()) == [2]
