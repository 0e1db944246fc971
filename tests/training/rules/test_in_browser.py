import pytest
from playwright.sync_api import expect

from tests.editor.driver import Editor, article
from tests.training.gold import approve, articles
from tests.training.rules.journal import AUTOMATON, add_automaton
from tests.web.projects import add_references


@pytest.fixture
def root(live_server, team, page, client_for):
    """The project's address, with its manager signed in."""
    session = client_for(team.marta.user).cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    return f"{live_server.url}/projects/{team.project.pk}"


def test_an_automaton_is_debugged_scored_and_saved(root, team, page, check_accessibility):
    approve(team, articles(4))
    page.goto(f"{root}/rules/automata/new")
    expect(page.locator(".sample")).to_have_count(3)
    text = page.get_by_label("Automaton", exact=True)
    faulty = AUTOMATON.replace('sertitle;","', 'sertitle;":"') + 'x1;s7;NT;omonog;"."\n'
    text.fill(faulty)
    expect(page.locator(".sample").first).to_contain_text("In state s4 of ocitat, at character 43")
    expect(page.locator(".stop mark").first).to_have_text("R")
    expect(page.locator("#findings")).to_contain_text("The state x1 cannot be reached.")
    expect(page.locator("#gutter b")).to_have_text("12")
    page.get_by_role("button", name="There is no block omonog").click()
    expect(text).to_be_focused()

    page.reload()
    expect(text).to_have_value(faulty)
    expect(page.locator("#restored")).to_be_visible()
    page.get_by_role("button", name="Add from the project").click()
    expect(page.locator(".sample")).to_have_count(4)
    page.get_by_role("button", name="Score it").click()
    expect(page.locator("#score dd").nth(1)).to_have_text("0%")
    check_accessibility(page)

    text.fill(AUTOMATON)
    expect(page.locator("#stale")).to_be_visible()
    page.get_by_label("Name").fill("andina")
    page.get_by_role("button", name="Save as a new version").click()
    expect(page.locator(".page-heading")).to_contain_text("andina #")
    expect(page.locator(".sample .badge.success")).to_have_count(4)
    expect(page.locator("#restored")).to_be_hidden()


def test_the_editor_offers_the_automatons_reading_by_name(
    root, team, page, settings, check_accessibility
):
    settings.SEGMENTER_PROVIDER = "tests.editor.driver.KnownModel"
    add_references(team.project, [article()])
    version_id = add_automaton(team)
    page.goto(f"{root}/rules")
    page.get_by_label("SciELO automaton").select_option(str(version_id))
    page.get_by_role("button", name="Save").click()
    expect(page.locator("tbody")).to_contain_text("In the editor")
    check_accessibility(page)

    editor = Editor(page, root).visit("annotate")
    second = page.locator(".reading").nth(1)
    expect(second).to_contain_text("Automaton andina + known-model")
    editor.press("2")
    expect(second).to_have_attribute("aria-pressed", "true")
