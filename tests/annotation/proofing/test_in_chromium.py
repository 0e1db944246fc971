"""An editor compares a PDF with its list, mends both, and exports the result after a restart."""

import json
from pathlib import Path

from playwright.sync_api import expect

from tests.annotation.proofing.paper import LISTED, MISSED, pdf
from tests.web.people import PASSWORD

SCREEN, PHONE = {"width": 1366, "height": 800}, {"width": 360, "height": 740}


def test_a_missed_reference_a_type_and_a_doi_reach_the_export(serve, new_page, check_accessibility):
    server, page = serve(), new_page(viewport=SCREEN)
    upload(page, server)
    page.get_by_role("link", name="Check it against the source").click(timeout=120_000)
    address, texts = (
        page.url.partition("#")[0].removeprefix(server.url),
        page.locator("#entries .text"),
    )
    expect(texts).to_have_text(LISTED)
    expect(page.locator("#citations li")).to_have_count(3)
    page.wait_for_function("() => document.querySelector('.paper img')?.naturalWidth")
    page.locator("#citations button").first.click()
    expect(page.locator(".spot")).to_be_in_viewport()
    page.locator("#warnings button").click()
    expect(page.locator("#warnings button")).to_contain_text("page 1")
    check_accessibility(page)

    page.locator(".printed[data-position='3']").click()
    expect(page.locator("#entries [aria-current] .text")).to_have_text(LISTED[2])
    lines = page.request.get(f"{server.url}/api/v1{address}/parts/1").json()["lines"]
    page.locator(f"[data-line='{[line['text'] for line in lines].index(MISSED)}']").click()
    page.get_by_role("button", name="Add as one reference").dblclick()
    expect(texts).to_have_text([MISSED, *LISTED])
    expect(page.locator("#citations li")).to_have_count(0)

    page.keyboard.press("m")
    page.fill("#new-position", "5")
    page.keyboard.press("Enter")
    ordered = [*LISTED[:4], MISSED, *LISTED[4:]]
    expect(texts).to_have_text(ordered)
    page.get_by_role("button", name="Split", exact=True).click()
    page.locator("#split-words").get_by_text("Lima:").click()
    expect(texts).to_have_count(8)
    page.get_by_role("button", name="Join the next").click()
    page.get_by_role("button", name="Confirm").click()
    expect(texts).to_have_text(ordered)

    texts.nth(5).click()
    page.get_by_role("link", name="Correct", exact=True).click()
    page.wait_for_url("**/references/*")
    expect(page.locator("#text")).to_have_text(LISTED[4])
    page.keyboard.press("-")
    expect(page.locator("#printed .chosen")).to_be_in_viewport()
    page.keyboard.press(":")
    page.keyboard.press("2")
    expect(page.locator("#work-type")).to_have_text("Book")
    page.keyboard.press("%")
    page.keyboard.press("Enter")
    page.keyboard.insert_text("10.1234/coffee.8")
    page.keyboard.press("Enter")
    expect(page.locator("#record")).to_contain_text("10.1234/coffee.8")
    with page.expect_response(lambda reply: '"accept"' in (reply.request.post_data or "")):
        page.keyboard.press("Enter")
    page.goto("about:blank")

    server.stop()
    url = serve().url
    page.goto(url + address)
    page.get_by_role("button", name="Mark the list as checked").click()
    expect(page.get_by_text("List checked")).to_be_visible()
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSL-JSON").click()
    items = json.loads(Path(download.value.path()).read_text())
    assert (len(items), items[4]["title"]) == (7, "Los ríos y sus gentes")
    assert (items[5]["type"], items[5]["DOI"]) == ("book", "10.1234/coffee.8")

    project = url + address.partition("/documents")[0]
    page.goto(f"{project}/references?view=table")
    first = page.locator(".entries tbody tr").first.bounding_box()
    assert first["y"] + 12 * first["height"] <= SCREEN["height"]
    check_accessibility(page)
    page.set_viewport_size(PHONE)
    for tab in ("documents", "team"):
        page.goto(f"{project}/{tab}")
        boxes = [
            each.bounding_box() for each in page.locator("table :is(.button, th):visible").all()
        ]
        assert max(box["x"] + box["width"] for box in boxes) <= PHONE["width"]
        assert page.locator("tbody th").first.bounding_box()["width"] > 250


def upload(page, server):
    page.goto(server.setup_link)
    page.fill("[name=username]", "marta")
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url(lambda url: "/setup" not in url)
    page.goto(f"{server.url}/projects/new")
    page.fill("[name=name]", "Revista de Aguas")
    page.keyboard.press("Enter")
    file = {"name": "floods.pdf", "mimeType": "application/pdf", "buffer": pdf()}
    page.set_input_files("[name=files]", file)
    page.locator("main form .primary").click()
