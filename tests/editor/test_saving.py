"""No work is lost to a bad connection, and none is overwritten unseen."""

from unittest.mock import Mock

from playwright.sync_api import expect
from rest_framework.exceptions import APIException

from annotation.core.references import entries
from tests.editor.driver import RIGHT, TEXT, Editor, article
from tests.web.processes import wait_for
from tests.web.projects import add_references, values


def test_a_failed_save_is_kept_through_a_reload_and_retried(team, open_editor, monkeypatch):
    first, second = add_references(team.project, [article(), article(year="2020")])
    ana = open_editor(team.ana)
    monkeypatch.setattr("annotation.core.references.saving.save", Mock(side_effect=APIException))
    ana.press("2", "Enter")
    ana.shows(second)
    ana.says("Your changes to 1 reference are not saved yet.")
    ana.page.reload()
    ana.shows(second)
    ana.says("Not saved")
    assert team.ana.open(first)["my_state"] is None
    monkeypatch.undo()
    ana.is_saved()
    stored = team.ana.open(first)
    assert (stored["my_state"], values(stored)) == ("done", RIGHT)


def test_work_goes_on_when_the_connection_returns(team, open_editor):
    (entry,) = add_references(team.project, [article()])
    ana = open_editor(team.ana)
    ana.page.context.set_offline(True)
    ana.press("2")
    expect(ana.page.locator("#record")).to_contain_text("Perfiles de Aula")
    ana.press("Enter")
    ana.says("The reference could not be loaded")
    ana.page.context.set_offline(False)
    ana.is_saved()
    assert values(team.ana.open(entry)) == RIGHT


def test_going_back_in_a_document_passes_over_a_reference_deleted_meanwhile(team, open_editor):
    first, second, third = add_references(
        team.project, [article(year=y) for y in ("2019", "2020", "2021")]
    )
    ana = open_editor(team.ana, f"references/{third.pk}")
    ana.shows(third)
    entries.delete(team.project.entries.filter(pk=second.pk))
    ana.press(",")
    ana.shows(first)


def test_two_tabs_cannot_overwrite_each_other_unseen(team, open_editor, check_accessibility):
    (entry,) = add_references(team.project, [article(RIGHT)])
    one = open_editor(team.ana)
    two = Editor(one.page.context.new_page(), one.base).visit("annotate")
    one.press("y", "n")
    one.is_saved()
    two.press("v", "x")
    two.says("Your changes to 1 reference could not be saved.")
    assert "note" in values(team.ana.open(entry))

    two.press("Enter")
    expect(two.page.locator("#conflict-mine .differs")).to_have_text(["2019", "14"])
    expect(two.page.locator("#conflict-theirs .differs[data-label=note]")).to_have_text("2019")
    check_accessibility(two.page)
    two.tab_to("Keep mine")
    two.is_saved()
    assert values(team.ana.open(entry)) == two.fields
    assert "identifier" in two.fields

    one.press("g")
    one.click("Compare and choose")
    one.click("Keep the saved version")
    one.is_saved()
    assert one.fields == two.fields
    one.press("Control+z")
    assert one.fields["genre"] == "2019"


def test_my_labels_move_onto_a_text_that_someone_else_fixed(team, open_editor):
    (entry,) = add_references(team.project, [article()])
    ana = open_editor(team.ana)
    team.rita.change(entry, "text", text=f"📚 {TEXT}")
    ana.press("2")
    ana.click("Compare and choose")
    ana.click("Keep mine")
    ana.reads(f"📚 {TEXT}")
    ana.is_saved()
    assert ana.fields == values(team.ana.open(entry)) == RIGHT


def test_a_change_to_a_deleted_reference_is_shown_before_it_is_given_up(team, open_editor):
    first, second = add_references(team.project, [article(), article(year="2020")])
    ana = open_editor(team.ana)
    first.delete()
    ana.press("2")
    ana.click("Compare and choose")
    expect(ana.page.locator("#conflict-mine")).to_contain_text(TEXT)
    ana.click("Give up my change")
    ana.shows(second)
    ana.is_saved()


def test_leaving_frees_the_references_that_were_not_begun(team, open_editor):
    _begun, waiting = add_references(team.project, [article(), article(year="2020")])
    ana = open_editor(team.ana)
    assert team.beto.next(count=2) == []
    ana.press("2")
    ana.is_saved()
    ana.page.get_by_role("link", name=team.project.name).click()
    assert wait_for(lambda: team.beto.next(count=2)) == [waiting.pk]
