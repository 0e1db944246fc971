import json

import pytest
from playwright.sync_api import expect

from annotation.features.parsing.services import MAX_PASTED_REFERENCES
from tests.web.browser import sign_in
from tests.web.people import PASSWORD

ARTICLE = "Salas, P., & Vega, J. (2019). Lectura y escuela rural. Perfiles de Aula, 41(2), 153-170."
MARKUP = "Hale, R. (2020). The <img src=x onerror=alert(1)> tag. London: Ward Press."


def test_a_newcomer_makes_the_admin_signs_in_pastes_and_reads_the_result(
    serve, page, check_accessibility
):
    server = serve("--no-workers")
    page.goto(server.setup_link)
    page.get_by_label("Username").fill("root")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    page.locator("summary", has_text="root").click()
    page.get_by_role("button", name="Sign out").click()
    sign_in(page, server.url, "root")
    page.get_by_role("link", name="Parse", exact=True).click()

    page.get_by_role("textbox").fill(f"{ARTICLE}\n{'x' * 5_001}\n{MARKUP}")
    page.get_by_label("One per line").check()
    page.keyboard.press("Control+Enter")

    expect(page.get_by_role("heading", name="2 references")).to_be_focused()
    first, second = page.get_by_role("article").all()
    expect(first.locator("mark[data-name=Author]")).to_contain_text("Salas, P., & Vega, J")
    expect(first.locator("mark[data-name=Title]")).to_have_text("Lectura y escuela rural")
    expect(first.locator("dt:text-is('Source') + dd")).to_have_text("Perfiles de Aula")
    expect(first.locator(".name b")).to_have_text(["Salas", "Vega"])
    expect(first).to_contain_text("Journal article")
    expect(first).to_contain_text("% confidence")
    expect(second.locator(".reference")).to_have_text(MARKUP)
    expect(page.locator(".problems")).to_contain_text("Line 2: the reference has 5,001 characters")
    check_accessibility(page)

    server.stop()
    page.get_by_role("button", name="Parse").click()
    expect(page.get_by_role("status")).to_contain_text("The server cannot be reached")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (ARTICLE.replace("rural. ", "rural.\r\n    "), "1 reference<"),
        (" \r\n ", "Paste at least one reference."),
        (f"{ARTICLE}\n" * (MAX_PASTED_REFERENCES + 1), "up to 1000 references"),
        (f"{ARTICLE}\n" * 20 + "a\0b", "1 entry was skipped"),
    ],
    ids=["wrapped", "blank", "too many", "nul"],
)
def test_the_page_answers_without_scripts_too(client_for, ana, text, shown):
    assert shown in client_for(ana).post("/parse", {"text": text}).text


def test_entries_are_split_and_joined_before_they_are_exported(
    live_server, page, ana, check_accessibility
):
    book = "Mora, A. (2012). Bibliotecas e memória urbana. São Paulo: Editora Ponte."
    sign_in(page, live_server.url, "ana")
    page.goto(f"{live_server.url}/parse")
    page.get_by_role("textbox").fill(f"1. {MARKUP}\n2. {ARTICLE} {book}\n3. {MARKUP}\n7. {book}")
    page.keyboard.press("Control+Enter")
    warnings, results = page.locator("#warnings li"), page.get_by_role("article")
    expect(warnings).to_contain_text(["Line 2: this entry reads as two", "jumps from 3 to 7"])

    warnings.get_by_role("link", name="Go to reference 2").click()
    results.nth(1).get_by_role("button", name="Split", exact=True).click()
    check_accessibility(page)
    results.nth(1).get_by_role("textbox").fill(f"2. {ARTICLE}\n{book}")
    page.keyboard.press("Control+Enter")
    expect(results).to_have_count(5)
    expect(results.nth(1)).to_be_focused()
    expect(results.nth(2).locator("mark[data-name=Title]")).to_contain_text("Bibliotecas")
    expect(warnings).to_have_text(["Line 3: the numbering jumps from 3 to 7 · Go to reference 4"])

    results.nth(3).get_by_role("button", name="Join with the next").click()
    expect(results).to_have_count(4)
    page.get_by_label("Format", exact=True).select_option("jsonl")
    with page.expect_download() as download:
        page.locator("#export").get_by_role("button", name="Download").click()
    exported = [json.loads(line) for line in download.value.path().read_text("utf-8").splitlines()]
    assert [each["text"] for each in exported[1:]] == [f"2. {ARTICLE}", book, f"3. {MARKUP} 7. {book}"]  # fmt: skip
    assert [(each["source"]["position"], each["source"]["line"]) for each in exported] == [(1, 1), (2, 2), (3, 2), (4, 3)]  # fmt: skip
    assert exported[3]["source"]["last_line"] == 4


@pytest.mark.parametrize(
    ("fields", "refusal"),
    [
        ({"position": 1, "text": ARTICLE}, "Put a line break"),
        ({"position": 1, "text": f"{ARTICLE}\nmore"}, "Only add line breaks"),
        ({"position": 2}, ""),
        ({"position": 0}, ""),
        ({"position": 1, "remarks": "forged"}, ""),
    ],
)
def test_a_split_or_join_that_makes_no_sense_is_refused(client_for, ana, fields, refusal):
    client = client_for(ana)
    shown = client.post("/parse", {"text": f"{ARTICLE}\n{MARKUP}"}).context
    state = {"results": shown["packed"], "remarks": shown["remarks"]}
    reply = client.post("/parse/reshape", state | fields)
    assert reply.status_code == 400 and refusal in reply.text
