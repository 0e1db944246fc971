"""When two people change one reference, each one's work is shown and none is lost."""

from playwright.sync_api import expect

from tests.editor.driver import RIGHT, TEXT, article
from tests.editor.tab import Tab
from tests.web.projects import add_references, book, values

GROUP = [{"literal": "Grupo Aula"}]


def test_keeping_mine_over_a_text_fixed_at_both_ends_keeps_the_labels_and_the_enter(
    team, open_editor, check_accessibility
):
    (entry,) = add_references(team.project, [article()])
    ana = open_editor(team.ana)
    fixed = TEXT.replace("Salas", "Sala").replace("160", "1600")
    team.ana.change(entry, "text", text=fixed)
    ana.press("2", "Enter")
    ana.click("Compare and choose")
    expected = RIGHT | {"author": "Sala, P., & Vega, J", "page": "153-1600"}
    expect(ana.page.locator("#conflict-result mark")).to_have_text(list(expected.values()))
    check_accessibility(ana.page)
    ana.click("Keep mine")
    ana.is_saved()
    stored = team.ana.open(entry)
    assert (stored["text"], values(stored), stored["my_state"]) == (fixed, expected, "done")


def test_a_conflict_shows_corrected_authors_and_keeping_mine_keeps_them(team, open_editor):
    (entry,) = add_references(team.project, [article()])
    ana = open_editor(team.ana)
    team.beto.save(entry, "draft", authors=GROUP)
    ana.press("2")
    ana.click("Compare and choose")
    expect(ana.page.locator("#conflict-mine .different")).to_contain_text("Salas, P.; Vega, J.")
    expect(ana.page.locator("#conflict-theirs .different")).to_contain_text("Grupo Aula")
    ana.click("Keep mine")
    ana.is_saved()
    stored = team.ana.open(entry)
    assert (values(stored), stored["authors"]) == (RIGHT, GROUP)


def test_a_dispute_over_authors_shows_both_splits(team, open_editor):
    team.configure(double_share=100)
    (entry,) = add_references(team.project, [article(RIGHT)])
    team.ana.save(entry, "accept", authors=GROUP)
    team.beto.save(entry, "accept", record={"type": "report"})
    rita = open_editor(team.rita, "review")
    authors = rita.page.locator(".side [data-variable=author]")
    expect(authors).to_contain_text(["Grupo Aula", "Salas, P.; Vega, J."])
    rita.press("2")
    authors.first.click()
    rita.press("Enter")
    rita.says("Nothing for you to review")
    rita.is_saved()
    assert team.rita.open(entry)["corrections"] == {"author": GROUP, "type": "report"}


def test_a_text_fix_that_meets_another_is_compared_and_both_are_kept(team, open_editor):
    (entry,) = add_references(team.project, [article(RIGHT)])
    ana = Tab(open_editor(team.ana), "annotate")
    ana.press("F2")
    team.beto.change(entry, "text", text=TEXT.replace("Salas", "Sala"))
    ana.run("document.dispatchEvent(new Event('visibilitychange'))")
    ana.page.fill("#fix-text textarea", TEXT.replace("rural", "andina"))
    ana.press("Enter")
    ana.press("Enter")
    assert "andina" not in team.ana.open(entry)["text"]
    ana.press("Enter")
    expect(ana.page.locator("#conflict-theirs .different")).to_contain_text("Sala,")
    ana.editor.click("Keep mine")
    ana.pass_time()
    both = TEXT.replace("Salas", "Sala").replace("rural", "andina")
    assert (ana.saving, ana.state.text, team.ana.open(entry)["text"]) == ("saved", both, both)


def test_a_merge_whose_reply_was_lost_is_applied_once(team, open_editor):
    texts = [each.text for each in add_references(team.project, map(book, range(3)))]
    ana = Tab(open_editor(team.ana), "annotate?order=document")
    ana.run("network.losesReply = true")
    ana.press("+", "Enter")
    assert ana.saving == "failing"
    ana.press("+")
    assert (ana.saving, ana.dialog, ana.state.text) == ("saved", "", f"{texts[0]} {texts[1]}")
    stored = [each["text"] for each in team.ana.get("references")["results"]]
    assert stored == [ana.state.text, texts[2]]


def test_a_merge_says_whose_the_second_half_is_and_has_a_way_forward(team, open_editor):
    first, flagged, finished = add_references(team.project, map(book, range(3)))
    team.beto.save(flagged, "flag")
    team.beto.save(finished, "accept")
    ana = open_editor(team.ana)
    ana.press("+")
    ana.says("The next entry is flagged as not a reference.")
    ana.press("Enter")
    ana.reads(f"{first.text} {flagged.text}")
    ana.press("+")
    ana.click("Ask a reviewer")
    ana.says("Please merge this reference")
    ana.is_saved()
    assert "merge" in team.rita.open(first)["comments"][0]["text"]
