"""Correcting the record in the editor."""

from playwright.sync_api import expect

from tests.editor.driver import RIGHT, article
from tests.editor.tab import Tab
from tests.web.projects import add_references, approved_references


def test_the_type_the_people_and_any_field_are_corrected_reset_and_undone(
    team, open_editor, check_accessibility
):
    team.configure(needs_review=False)
    add_references(team.project, [article(RIGHT)])
    ana = open_editor(team.ana)
    ana.press(":")
    check_accessibility(ana.page)
    ana.press("2")
    expect(ana.page.locator("#work-type")).to_have_text("Book")

    ana.press("%", "Enter")
    ana.page.keyboard.insert_text("no lo sé")
    ana.press("Enter")
    ana.says("A DOI looks like")
    ana.fill_dialog("https://doi.org/10.1234/aula.9")
    ana.page.get_by_title("Correct Source").click()
    ana.fill_dialog("Perfiles de Aula Rural")
    ana.page.get_by_title("Correct Issue").click()
    ana.click("Leave it out")
    ana.press(";")
    ana.page.get_by_label("There are more").check()
    ana.page.get_by_label("Role").select_option("translator")
    ana.page.focus("#author-lines")
    ana.fill_dialog("Mora, L.", submit="Control+Enter")
    expect(ana.page.locator("#record .corrected")).to_have_count(5)
    check_accessibility(ana.page)

    ana.page.get_by_title("Reset Source").click()
    expect(ana.page.locator("#record")).not_to_contain_text("Aula Rural")
    ana.press("Control+z", "a", "Shift+ArrowLeft", "Shift+ArrowRight", "Enter")
    ana.says("Nothing for you to annotate")
    ana.is_saved()
    [exported] = approved_references(team.project)
    wanted = {
        "type": "book",
        "DOI": "10.1234/aula.9",
        "container-title": "Perfiles de Aula Rural",
        "issue": None,
        "translator": [{"family": "Mora", "given": "L."}],
        "custom": {"et-al": ["author"]},
    }
    assert {variable: exported.csl.get(variable) for variable in wanted} == wanted


def test_offline_the_authors_are_corrected_and_survive_moving_the_field(team, open_editor):
    (entry,) = add_references(team.project, [article()])
    ana = Tab(open_editor(team.ana), "annotate")
    ana.run("network.isDown = true")
    ana.press("2", ";")
    expect(ana.page.locator("#author-lines")).to_have_value("Salas, P.\nVega, J.")
    ana.editor.fill_dialog("Grupo Aula", submit="Control+Enter")
    ana.press("a", "Shift+ArrowLeft", "Shift+ArrowRight")
    ana.run("network.isDown = false")
    ana.pass_time()
    assert team.ana.open(entry)["authors"] == [{"literal": "Grupo Aula"}]


def test_taking_a_flag_back_is_saved(team, open_editor):
    (entry,) = add_references(team.project, [article()])
    team.ana.save(entry, "flag")
    ana = Tab(open_editor(team.ana), f"references/{entry.pk}")
    ana.press("f")
    assert ana.saving == "saving"
    ana.pass_time()
    assert (ana.saving, team.ana.open(entry)["not_a_reference"]) == ("saved", False)
