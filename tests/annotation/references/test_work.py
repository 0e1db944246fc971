"""A person's work is one state: kept whole, exported once handed in, and counted once."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.core.references import texts
from annotation.core.references.selectors import Filters
from annotation.core.references.streams import filtered_references
from tests.web.projects import add_references, approved_references, book, labelled, values

AUTHOR_ONLY = [{"label": "author", "start": 0, "end": 7}]
GROUP = [{"literal": "Grupo Vega"}]


@pytest.fixture
def entry(team):
    return add_references(team.project, [book()])[0]


def exported(team):
    return list(filtered_references(team.project, Filters()))


@pytest.mark.parametrize("needs_review", [True, False])
@pytest.mark.parametrize("share", [0, 100])
def test_a_flag_that_is_taken_back_ends_at_once(team, entry, needs_review, share):
    team.configure(needs_review=needs_review, double_share=share)
    for member in (team.ana, team.beto) if share else (team.ana,):
        member.save(entry, "flag")
    assert exported(team) == []
    again = team.ana.save(entry, "draft", not_a_reference=False)
    assert (again["not_a_reference"], again["status"]) == (False, "pending")
    assert (len(exported(team)), team.ana.next()) == (1, [entry.pk])


def test_fixing_a_letter_of_a_name_mends_the_corrected_split(team, entry):
    team.ana.save(entry, "draft", authors=GROUP)
    fixed = team.ana.change(entry, "text", text=entry.text.replace("Vega", "Veiga"))
    assert fixed["reference"]["authors"] == [{"literal": "Grupo Veiga"}]


def test_a_reviewers_correction_and_request_go_back_to_both_annotators(team, entry):
    team.configure(double_share=100)
    for member in (team.ana, team.beto):
        member.save(entry, "accept")
    team.rita.save(entry, "review_draft", spans=AUTHOR_ONLY, record={"type": "map"})
    team.rita.save(entry, "send_back", comment="Falta el título")
    for member in (team.beto, team.rita):
        member.post(f"references/{entry.pk}/comments", 201, text="Otra cosa")
    for member in (team.ana, team.beto):
        seen = member.open(entry)
        assert (values(seen), seen["corrections"]) == ({"author": "Vega, J"}, {"type": "map"})
        assert (seen["sent_back"]["user"]["name"], seen["sent_back"]["text"]) == (
            "rita",
            "Falta el título",
        )


def test_drafts_are_not_exported(team, entry):
    edits = {"spans": AUTHOR_ONLY, "record": {"type": "map"}, "language": "gl", "style": "mla"}
    before = exported(team)
    assert team.ana.save(entry, "draft", **edits)["is_draft"]
    assert exported(team) == before
    team.ana.save(entry, "accept")
    [accepted] = exported(team)
    assert (len(accepted.spans), accepted.csl["type"], accepted.style) == (1, "map", "mla")
    team.rita.save(entry, "review_draft", spans=[])
    assert exported(team) == [accepted]


@pytest.mark.parametrize(
    ("name", "route", "body"),
    [
        ("ana", "save", {"action": "draft", "spans": []}),
        ("ana", "save", {"action": "draft", "record": {"type": "map"}}),
        ("ana", "text", {"text": "Otro texto"}),
        ("marta", "save", {"action": "review_draft", "spans": []}),
        ("marta", "text", {"text": "Otro texto"}),
    ],
)
def test_an_approved_reference_that_is_changed_waits_for_enter(team, entry, name, route, body):
    team.configure(needs_review=False)
    member = getattr(team, name)
    team.ana.save(entry, "accept")
    assert team.ana.save(entry, "draft")["status"] == "approved"
    member.change(entry, route, **body)
    assert (approved_references(team.project), team.ana.get("progress")["total"]) == ([], 1)
    mode, verdict = ("annotate", "accept") if name == "ana" else ("review", "approve")
    assert member.next(mode=mode) == [entry.pk]
    assert member.save(entry, verdict)["status"] == "approved"
    assert team.ana.get("counts")["mine_today"] == 1


def test_a_blind_draft_cannot_settle_a_disagreement(team, entry):
    team.configure(needs_review=False, double_share=100)
    team.ana.save(entry, "accept", spans=AUTHOR_ONLY)
    team.beto.save(entry, "accept")
    assert team.beto.save(entry, "draft", spans=AUTHOR_ONLY)["status"] == "pending"
    assert team.beto.save(entry, "accept")["status"] == "approved"


def test_a_reviewer_who_annotated_blind_keeps_seeing_their_own_side(team, entry):
    team.configure(double_share=100)
    team.ana.save(entry, "accept")
    own = team.rita.save(entry, "accept", spans=AUTHOR_ONLY)
    assert (own["status"], values(own)) == ("disputed", {"author": "Vega, J"})
    assert team.rita.get(f"references/{entry.pk}", mode="annotate")["spans"] == own["spans"]


def test_progress_and_agreement_count_corrections(team, client_for):
    team.configure(double_share=100)
    differing, same, needless = add_references(team.project, map(book, range(3)))
    automatic = team.ana.open(needless)["record"]["csl"]["author"]
    for entry, authors in ((differing, GROUP), (same, GROUP), (needless, automatic)):
        team.ana.save(entry, "accept", authors=authors)
        team.beto.save(entry, "accept", authors=GROUP if entry is same else None)
    overall = team.rita.get("agreement")["overall"]
    assert (overall["identical"], team.rita.listed(status="disputed")) == (2, [differing.pk])
    assert overall["corrections"] == [{"part": "author", "references": 3, "agreed": 2}]
    team.rita.save(needless, "approve", record={"author": None, "type": "map", "scale": "1:50"})
    progress = team.rita.get("progress")
    assert (progress["checked"], progress["right_as_predicted"]) == (2, 0)
    assert {row["label"] for row in progress["corrected"]} == {"author", "type", "record"}
    page = client_for(team.rita.user).get(f"/projects/{team.project.pk}/progress").text
    assert "Agreement on corrections" in page
    assert "Other fields" in page


def test_what_is_left_falls_for_the_first_blind_annotator(team):
    team.configure(double_share=100)
    entry, _other = add_references(team.project, [book(), book(1)])

    def left():
        return [member.get("counts")["left"] for member in (team.ana, team.beto)]

    team.ana.save(entry, "accept")
    assert left() == [1, 2]
    team.beto.save(entry, "accept")
    assert left() == [1, 1]


def test_each_half_of_a_split_counts_once_and_has_its_own_language(team):
    first = "Vega, J. (2019). La lectura y la escuela en los pueblos de la sierra."
    second = "Smith, A. (2004). The growth of the schools and their teachers. London: Reed."
    both = labelled(f"{first} {second}", title="La lectura y la escuela en los pueblos")
    [entry] = add_references(team.project, [both])
    team.ana.save(entry, "accept")
    halves = team.ana.change(entry, "split", at=len(first))
    assert [halves[half]["language"] for half in ("reference", "created")] == ["es", "en"]
    for half in ("reference", "created"):
        team.ana.save(halves[half]["id"], "accept")
    assert team.ana.get("counts")["mine_today"] == 2


def test_a_merge_applies_only_to_what_was_previewed(team):
    first, second, _third = add_references(team.project, map(book, range(3)))
    shown = {"next_id": second.pk, "next_text": second.text}
    team.ana.change(first, "merge", 409, **shown | {"next_text": "Otro"})
    team.ana.change(first, "merge", 409, **shown, next_version="0")
    team.ana.change(first, "merge", **shown)
    team.ana.change(first, "merge", 409, **shown)


@pytest.mark.parametrize("share", [0, 100])
def test_a_colleagues_lease_flag_or_draft_does_not_stop_a_merge(team, share):
    team.configure(double_share=share)
    first, held, flagged, begun = add_references(team.project, map(book, range(4)))
    assert held.pk in team.beto.next(count=4)
    team.beto.save(flagged, "flag")
    team.beto.save(begun, "draft", spans=[{"label": "series", "start": 0, "end": 4}])
    for _each in (held, flagged):
        team.ana.change(first, "merge")
    team.ana.change(first, "merge", 400)
    merged = team.ana.change(first, "merge", next_id=begun.pk, next_text=begun.text)
    start = len(merged["reference"]["text"]) - len(begun.text)
    for reference, is_shown in ((merged["reference"], not share), (team.beto.open(first), True)):
        spans = [(span["label"], span["start"], span["end"]) for span in reference["spans"]]
        assert (("series", start, start + 4) in spans) == is_shown
    assert merged["counts"]["total"] == merged["counts"]["left"] == 1


def test_a_repeated_save_says_whether_someone_has_saved_since(team, entry):
    request = {"action": "draft", "version": team.ana.open(entry)["version"], "save_id": "one"}
    assert not any(team.ana.change(entry, "save", **request)["overtaken"] for _ in range(2))
    team.beto.save(entry, "draft", spans=[])
    assert team.ana.change(entry, "save", **request)["overtaken"]


@pytest.mark.parametrize(
    ("mine", "theirs", "expected"),
    [
        ("Vega. Aula. 2019", "Vga. Aula. 2020", "Vega. Aula. 2020"),
        ("Vega. Aula. 2019", "Viga. Aula. 2019", "Vega. Aula. 2019"),
        ("Vega. Aula. 2020", "Vga.", "Vega."),
        ("Vega. Aula. 2019.", "Vga. Aula. 2019 Lima", "Vega. Aula. 2019. Lima"),
    ],
)
def test_two_fixes_of_a_text_are_combined(mine, theirs, expected):
    assert texts.combined("Vga. Aula. 2019", mine, theirs) == expected


@given(*[st.text("ab .", min_size=1, max_size=12).map(str.strip).filter(bool)] * 2)
def test_one_persons_fix_alone_is_the_result(base, fixed):
    for mine, theirs in ((fixed, base), (base, fixed), (fixed, fixed)):
        assert texts.combined(base, mine, theirs) == fixed
