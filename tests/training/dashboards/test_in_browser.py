import pytest
from playwright.sync_api import expect

from tests.web.browser import sign_in


@pytest.fixture
def opened(transactional_db, live_server, scored, page):
    sign_in(page, live_server.url, "marta")
    page.goto(f"{live_server.url}/dashboards")
    return page


def test_a_manager_goes_from_a_cell_to_review_through_accessible_pages(
    opened, team, check_accessibility
):
    page = opened
    for link in (
        "Style guesser",
        "Dashboards",
        "Prueba <i>andina</i>",
        "Calibration",
        "Confusions",
        "Noise",
        "By style",
    ):
        page.get_by_role("main").get_by_role("link", name=link, exact=True).click()
        page.wait_for_load_state()
        check_accessibility(page)
    page.get_by_role("table").get_by_role("link", name="0.667").click()
    page.get_by_label("Reference 2", exact=True).check()
    page.get_by_role("button", name="Send selected").click()
    expect(page.locator(".toast")).to_contain_text("Sent to review in Revista Andina: 1.")
    check_accessibility(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download CSV").click()
    assert download.value.path().read_text("utf-8-sig").count("HYPERLINK(") == 15
    assert team.project.entries.get().status == "annotated"


def test_an_open_page_fills_when_a_real_worker_has_scored_the_shipped_model(opened, start_worker):
    page = opened
    page.get_by_role("link", name="Prueba").click()
    page.get_by_role("button", name="Evaluate models").click()
    for box in page.locator("#evaluate label").filter(has_not_text="· refmine").all():
        box.get_by_role("checkbox").uncheck()
    page.get_by_role("button", name="Evaluate", exact=True).click()
    expect(page.locator(".working")).to_contain_text("1 evaluation is under way")
    page.get_by_text("2 of 2 models").click()
    with page.expect_response(lambda news: news.status == 200, timeout=60_000) as news:
        start_worker()
    news.value.finished()
    expect(page.get_by_role("checkbox")).to_have_count(2)  # the open menu is left alone
    page.keyboard.press("Escape")
    expect(page.locator(".ranking tbody tr")).to_have_count(3, timeout=60_000)
    expect(page.locator(".working")).to_have_count(0)
    page.get_by_text("3 of 3 models").click()
    page.get_by_role("checkbox", name="CRF").first.uncheck()
    page.get_by_role("button", name="Show").click()
    expect(page.locator(".ranking tbody tr")).to_have_count(2)
