from playwright.sync_api import expect

from annotation.workspace.editor.keys import LABEL_KEYS
from refmine.reference import Reference
from tests.editor.driver import RIGHT, TEXT, WRONG, article
from tests.web.projects import add_references, labelled, values


def test_a_reference_is_labelled_from_nothing_by_keys(team, open_editor):
    (entry,) = add_references(team.project, [Reference(TEXT, confidence=0.1)])
    ana = open_editor(team.ana)
    ana.press("ArrowRight", *["Shift+ArrowRight"] * 3, "Shift+A", "ArrowRight", "ArrowRight", "y")
    ana.press("Space", "t", "Space", "s", "Space", "v", "ArrowRight", "i", "ArrowDown", "p")
    assert ana.fields == RIGHT
    expect(ana.page.locator("#record")).to_contain_text("Perfiles de Aula")
    expect(ana.page.locator("#work-type")).to_have_text("Journal article")
    for label, key in LABEL_KEYS.items():
        if label not in RIGHT:
            ana.press(key)
            assert ana.fields[label] == "153-160"
    ana.press("p")
    ana.is_saved()
    assert values(team.ana.open(entry)) == RIGHT


def test_a_boundary_moves_by_words_or_characters_and_every_move_can_be_undone(team, open_editor):
    add_references(team.project, [article(RIGHT)])
    ana = open_editor(team.ana)
    ana.press("t", "Shift+ArrowRight")
    assert ana.fields == WRONG
    ana.press("Shift+ArrowLeft")
    assert ana.fields == RIGHT
    ana.press("z", "Shift+ArrowLeft", "Alt+ArrowRight")
    assert ana.fields["title"] == "ectura y escuela rura"
    ana.press(*["Control+z"] * 3)
    assert ana.fields == WRONG
    ana.press("Control+y")
    assert ana.fields == RIGHT


def test_readings_are_named_and_show_what_they_would_change(team, open_editor):
    add_references(team.project, [article()])
    ana = open_editor(team.ana)
    expect(ana.page.locator(".tag.doubtful")).to_have_text("Source?")
    second = ana.page.locator(".reading").nth(1)
    expect(second).to_contain_text("known-model")
    expect(second.locator("mark")).to_have_text([RIGHT["title"], RIGHT["container-title"]])
    ana.press("2")
    assert ana.fields == RIGHT
    expect(second).to_have_attribute("aria-pressed", "true")


def test_the_next_reference_needs_no_reply_and_a_held_key_accepts_only_one(team, open_editor):
    first, second, _ = add_references(team.project, [article(year=f"202{n}") for n in range(3)])
    ana = open_editor(team.ana)
    ana.page.route("**/api/**", lambda route: None)
    ana.shows(first)
    ana.page.keyboard.down("Enter")
    ana.shows(second)
    ana.page.keyboard.down("Enter")
    ana.page.keyboard.up("Enter")
    ana.shows(second)
    ana.says("Saving…")


def test_going_back_skipping_flagging_and_commenting(team, open_editor):
    first, second = add_references(team.project, [article(), article(year="2020")])
    ana = open_editor(team.ana)
    ana.press("f")
    ana.shows(second)
    ana.press(",")
    ana.says("Flagged as not a reference.")
    ana.press("f", "2", "m")
    ana.fill_dialog("¿Es un artículo?")
    ana.press("Enter")
    ana.shows(second)
    ana.press(".")
    ana.tab_to("Return to those I skipped")
    ana.shows(second)
    stored = team.ana.open(first)
    assert (stored["my_state"], stored["not_a_reference"], values(stored)) == ("done", False, RIGHT)
    assert [comment["text"] for comment in stored["comments"]] == ["¿Es un artículo?"]


def test_the_text_is_fixed_split_and_merged_and_each_can_be_undone(team, open_editor):
    one, two, rest = "[1] Vga, J. Aula. 2019.", "[2] Ruiz, A. Campo.", "Lima, 2020."
    references = [labelled(f"{one} {two}", 0.1, author="Vga, J"), Reference(rest, confidence=0.2)]
    add_references(team.project, references)
    ana = open_editor(team.ana)
    fixed = one.replace("Vga", "Vega")
    ana.press("*")
    ana.fill_dialog(f"{fixed} {two}")
    ana.reads(f"{fixed} {two}")
    assert ana.fields == {"author": "Vega, J"}
    ana.press("End", *["ArrowLeft"] * 3, "/")
    ana.reads(fixed)
    for keys, text in [("z", f"{fixed} {two}"), ("z", f"{one} {two}"), ("y", f"{fixed} {two}")]:
        ana.press(f"Control+{keys}")
        ana.reads(text)
    assert ana.fields == {"author": "Vega, J"}
    ana.press("Control+y")
    ana.reads(fixed)
    ana.press("Enter")
    ana.reads(two)
    ana.press("+")
    expect(ana.page.locator("#merge ins")).to_have_text(rest)
    ana.press("Enter")
    ana.reads(f"{two} {rest}")
    ana.press("Enter")
    ana.says("Every reference has been checked.")
    listed = team.ana.get("references")["results"]
    assert [each["text"] for each in listed] == [fixed, f"{two} {rest}"]


def test_authors_language_and_style_are_corrected(team, open_editor, check_accessibility):
    (entry,) = add_references(team.project, [article(RIGHT)])
    ana = open_editor(team.ana)
    ana.press(";")
    expect(ana.page.locator("#author-lines")).to_have_value("Salas, P.\nVega, J.")
    check_accessibility(ana.page)
    ana.fill_dialog("Salas Vega, P. J.\nGrupo Aula", submit="Control+Enter")
    expect(ana.page.locator("#record .name")).to_have_text(["Salas Vega, P. J.", "Grupo Aula"])
    ana.page.select_option("#language", "pt")
    ana.page.fill("#style", "abnt")
    ana.press("Enter", "Enter")
    ana.says("Nothing for you to annotate")
    ana.is_saved()
    stored = team.ana.open(entry)
    assert stored["authors"] == [
        {"family": "Salas Vega", "given": "P. J."},
        {"literal": "Grupo Aula"},
    ]
    assert (stored["language"], stored["style"]) == ("pt", "abnt")


def test_an_empty_project_says_so_and_shows_the_shortcuts(team, open_editor, check_accessibility):
    ana = open_editor(team.ana, "annotate?order=nonsense&document=x")
    ana.says("This project has no references yet.")
    check_accessibility(ana.page)
    ana.press("?")
    expect(ana.page.locator("#shortcuts [data-label]:visible")).to_have_count(len(LABEL_KEYS))
    check_accessibility(ana.page)
    ana.press("?")
    ana.dialog_closes()


def test_a_panels_key_counts_though_its_script_has_yet_to_arrive(team, open_editor):
    add_references(team.project, [article()])
    ana, held = open_editor(team.ana), []
    ana.page.route("**/editor/printed.js", lambda route: held.append(route))
    ana.page.reload(wait_until="domcontentloaded")
    ana.ready().press("-")
    expect(ana.page.locator("#printed")).to_be_hidden()
    held[0].continue_()
    expect(ana.page.locator("#printed")).to_be_visible()
