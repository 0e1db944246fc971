import io

import openpyxl
import pytest
import rispy
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

import refmine
from annotation.base.downloads import FORMATS
from tests.formats.exporting import export
from tests.web.browser import sign_in

ARTICLE = "Salas, P., & Vega, J. (2019). Lectura y escuela rural. Perfiles de Aula, 41(2), 153-170."


def test_a_file_is_parsed_and_its_results_copied_and_downloaded(
    live_server, ana, new_page, check_accessibility
):
    page = new_page(permissions=["clipboard-read", "clipboard-write"])
    sign_in(page, live_server.url, "ana")
    page.goto(f"{live_server.url}/parse")
    table = f"folio;referencia\n007;{ARTICLE}\n008;{ARTICLE}\n".encode("utf-16")
    file = {"name": "Revista 41.csv", "mimeType": "text/csv", "buffer": table}
    page.get_by_label("Choose a file").set_input_files(file)
    expect(page.get_by_role("heading", name="2 references")).to_be_focused()
    check_accessibility(page)

    page.get_by_label("Format").select_option("bibtex")
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("status")).to_contain_text("Copied.")
    assert "@article{salas2019lectura-2," in page.evaluate("navigator.clipboard.readText()")

    page.get_by_label("Format").select_option("xlsx")
    expect(page.get_by_role("button", name="Copy")).to_be_disabled()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "revista-41.xlsx"
    sheet = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active
    assert ("folio", "007", "008") in zip(*sheet.values, strict=True)

    page.get_by_label("References", exact=True).fill(ARTICLE)
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("heading", name="1 reference")).to_be_focused()
    expect(page.get_by_label("Format")).to_have_value("xlsx")


def test_results_can_be_copied_where_the_browser_forbids_storage(page, live_server, ana):
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw 1; } })")
    sign_in(page, live_server.url, "ana")
    page.goto(f"{live_server.url}/parse")
    page.get_by_label("References", exact=True).fill(ARTICLE)
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("button", name="Copy")).to_be_enabled()
    page.get_by_label("Format").select_option("xlsx")
    expect(page.get_by_role("button", name="Copy")).to_be_disabled()


@pytest.mark.parametrize(
    ("data", "shown"), [(b"", "a.pdf: the file is empty"), (b"%PDF-1.4", "a.pdf: ")]
)
def test_a_file_that_cannot_be_read_is_named(client_for, ana, data, shown):
    assert shown in client_for(ana).post("/parse", {"file": SimpleUploadedFile("a.pdf", data)}).text


def test_only_the_pages_own_results_are_exported(client_for, ana):
    client = client_for(ana)
    packed = client.post("/parse", {"text": ARTICLE}).context["packed"]
    sent = [(packed, "ris"), (packed, "doc"), (packed[1:], "ris"), ("", "ris")]
    answers = [client.post("/parse/export", {"results": r, "format": name}) for r, name in sent]
    assert [answer.status_code for answer in answers] == [200, 400, 400, 400]


def test_the_api_answers_in_any_format(api_for, ana):
    api, parsed = api_for(ana), refmine.parse([ARTICLE])
    for name, writer in FORMATS.items():
        url, accept = f"/api/v1/parse?format={name}", {"Accept": writer.media_type}
        response = api.post(url, {"references": [ARTICLE]}, headers=accept)
        assert response["Content-Type"] == writer.media_type
        assert writer.is_binary or response.getvalue() == export(name, parsed)
    assert api.post("/api/v1/parse?format=doc", {"references": []}).status_code == 400


def test_a_bad_string_keeps_its_place_in_a_file_too(api_for, ana):
    api, body = (
        api_for(ana),
        '{"references": [" ", "a\\u0000\\ud83d", "Mora, A. (2012). Las nubes."]}',
    )
    files = {
        name: api.post(f"/api/v1/parse?format={name}", body, content_type="application/json")
        for name in FORMATS
    }
    assert {response.status_code for response in files.values()} == {200}
    blank, _binary, book = rispy.loads(files["ris"].getvalue().decode().replace("\r", ""))
    assert (blank["notes"], book["year"]) == (["The reference is empty."], "2012")
