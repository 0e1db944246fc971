import csv
import io
import json
from dataclasses import replace
from zipfile import ZipFile

import docx
import pytest
from lxml import etree
from playwright.sync_api import expect

from annotation.core.documents.models import Document
from tests.web.browser import sign_in
from tests.web.projects import add_references, book

PASTED = """Vega JM, et al. (2019). Lectura y escuela rural. Perfiles de Aula, 41(2), 153-170.
Mora, A. (2012). Las nubes. Lima: Siglo del Sur."""


@pytest.fixture
def entries(team):
    found = replace(book(1), source={"name": "tesis.pdf", "position": 2, "page": 212})
    ibid = replace(
        book(1), text="Ibíd., p. 4, en otra nota del mismo autor y obra", spans=(), refers_to=2
    )
    return [
        *add_references(team.project, [book(0), found, ibid], name="tesis.pdf"),
        *add_references(team.project, [book(2)], name="artículo.docx"),
    ]


def export(member, **query):
    response = member.api.get(f"{member.base}/export", query)
    assert response.status_code == 200, response.content
    return response.getvalue()


def test_tables_and_json_say_where_each_reference_came_from_even_when_filtered(team, entries):
    team.rita.post("references/accept", ids=[entries[1].pk])
    expected = {
        "document": "tesis.pdf",
        "position": 2,
        "document-page": 212,
        "reference-id": entries[1].pk,
        "reference-status": "approved",
        "document-id": entries[1].document_id,
    }
    [item] = json.loads(export(team.ana, format="csl", status="approved"))
    assert item["custom"] == expected
    [row] = csv.DictReader(io.StringIO(export(team.ana, format="csv", status="approved").decode()))
    assert {name: row[name] for name in expected} == {name: str(v) for name, v in expected.items()}
    source = json.loads(export(team.ana, status="approved"))["source"]
    assert (source["reference_id"], source["status"]) == (entries[1].pk, "approved")


def test_a_work_is_listed_once_even_where_only_an_ibid_passes_the_filters(team, entries):
    assert export(team.ana, format="ris").count(b"TY  -") == 3
    assert export(team.ana, format="ris", search="nota").count(b"TY  -") == 1


def test_a_correction_reaches_every_format(team, entries):
    record = {"type": "legislation", "title": "Ley corregida", "DOI": "10.1234/ley"}
    team.ana.save(
        entries[3], "accept", record=record | {"author": [{"family": "Paz", "given": "JM"}]}
    )
    assert b"AU  - Paz, J. M." in export(team.ana, format="ris")
    for name in ("csl", "bibtex", "ris", "csv", "jats", "crossref", "tei", "jsonl", "text", "html"):
        text = export(team.ana, format=name, document=entries[3].document_id).decode()
        assert "ley corregida" in text.lower() and "10.1234/ley" in text, name


def test_each_document_is_a_deposit_or_a_list_as_its_own_doi_is_known(team, entries):
    Document.objects.filter(pk=entries[0].document_id).update(doi="10.1234/tesis")
    query = {"format": "crossref", "each_document": True, "depositor_email": "a@example.org"}
    archive = ZipFile(io.BytesIO(export(team.ana, **query)))
    assert archive.namelist() == ["tesis.crossref.xml", "artículo.crossref.xml"]
    deposit, listed = (etree.fromstring(archive.read(name)) for name in archive.namelist())
    assert [each.text for each in deposit.find(".//{*}depositor")] == ["ana", "a@example.org"]
    assert (deposit.findtext(".//{*}doi"), listed.tag) == ("10.1234/tesis", "citation_list")


def test_one_documents_file_is_named_after_it(team, entries):
    query = {"format": "bibtex", "document": entries[0].document_id}
    assert (
        'filename="tesis.bib"'
        in team.ana.api.get(f"{team.ana.base}/export", query)["Content-Disposition"]
    )


def test_an_unknown_style_is_refused_with_suggestions(team, entries, client_for):
    query = {"format": "docx", "citation_style": "chicag", "each_document": True}
    response = team.ana.api.get(f"{team.ana.base}/export", query)
    assert response.status_code == 400 and "chicago" in response.json()["detail"]
    page = client_for(team.ana.user).get(f"/projects/{team.project.pk}/export", query, follow=True)
    assert "no citation style called" in page.text and 'id="export"' in page.text
    found = team.ana.api.get("/api/v1/citation-styles", {"search": "chicago author"}).json()
    assert "chicago-author-date" in found["styles"] and "es-MX" in found["locales"]


def test_lists_are_restyled_from_a_project_and_on_the_paste_page(
    live_server, team, entries, new_page, check_accessibility
):
    page = new_page(permissions=["clipboard-read", "clipboard-write"])
    sign_in(page, live_server.url, "ana")
    page.goto(f"{live_server.url}/projects/{team.project.pk}/references")
    page.get_by_text("Export all").click()
    page.get_by_role("link", name="In a citation style").click()
    page.get_by_label("Citation style").select_option("abnt")
    page.get_by_label("One file for each document").check()
    check_accessibility(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    word = ZipFile(download.value.path()).read("artículo.list.docx")
    assert docx.Document(io.BytesIO(word)).paragraphs[0].text.startswith("VEGA, J. Lectura rural 2")

    page.goto(f"{live_server.url}/parse")
    page.get_by_label("References", exact=True).fill(PASTED)
    page.keyboard.press("Control+Enter")
    page.get_by_text("Restyle the list").click()
    preview = page.locator(".styled-list p")
    expect(preview.last).to_contain_text("VEGA, J. M. et al. Lectura y")
    page.get_by_label("Citation style").select_option("")
    page.get_by_label("Name of the style").fill("iee")
    expect(page.locator("#found-styles option").first).to_have_attribute("value", "ieee")
    page.keyboard.press("Enter")
    expect(page.locator("#preview")).to_contain_text("no citation style called “iee”")
    page.get_by_label("Citation style").select_option("apa")
    page.get_by_label("Language of the wording").select_option("es-MX")
    expect(page.locator(".styled-list")).to_have_attribute("lang", "es-MX")
    expect(preview.first).to_have_text("Mora, A. (2012). Las nubes. Siglo del Sur.")
    check_accessibility(page)
    page.get_by_role("button", name="Copy the list").click()
    expect(page.get_by_role("status")).to_contain_text("Copied.")
    read = "async type => (await (await navigator.clipboard.read())[0].getType(type)).text()"
    assert page.evaluate(read, "text/plain").splitlines() == preview.all_inner_texts()
    assert "<i>Perfiles de Aula</i>" in page.evaluate(read, "text/html")
    with page.expect_download() as download:
        page.get_by_role("button", name="Word").click()
    assert download.value.suggested_filename == "references.list.docx"
