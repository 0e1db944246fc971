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
