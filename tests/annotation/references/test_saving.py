from collections import Counter

import pytest

from annotation.core.references.models import Status
from annotation.core.references.signals import references_approved
from annotation.core.references.totals import totals_of
from refmine.reference import Label
from tests.web.projects import add_references, approved_references, book, labelled, values

AUTHOR_ONLY = [{"label": "author", "start": 0, "end": 7}]


@pytest.fixture
def entry(team):
    yield add_references(team.project, [book()])[0]
    counted = Counter(team.project.entries.values_list("status", flat=True))
    totals = totals_of(team.project)
    assert {status: totals.count(status) for status in Status} == {s: counted[s] for s in Status}


def test_a_reference_comes_with_tokens_a_record_and_named_readings(team, entry):
    reference = team.ana.open(entry)
    assert [entry.text[start:end] for start, end in reference["tokens"][:3]] == ["Vega", ",", "J"]
    assert reference["record"]["csl"]["author"] == [{"family": "Vega", "given": "J."}]
    assert reference["model"] == "test-model"
    assert len(reference["readings"]) > 1
    assert all(reading["source"] and reading["spans"] for reading in reference["readings"])


def test_a_draft_is_kept_and_leaves_the_reference_to_do(team, entry):
    team.ana.save(entry, "draft", spans=AUTHOR_ONLY)
    reference = team.ana.open(entry)
    assert (values(reference), reference["status"]) == ({"author": "Vega, J"}, "pending")
    assert reference["spans"][0]["confidence"] == 0.9
    assert [(each["action"], each["changed"]) for each in reference["history"]] == [
        ("draft", ["title", "year"]),
        ("predict", []),
    ]


def test_only_what_a_reviewer_approves_is_gold(team, entry, django_capture_on_commit_callbacks):
    heard = []

    def hear(project_id, count, **_):
        heard.append((project_id, count))

    references_approved.connect(hear)
    with django_capture_on_commit_callbacks(execute=True):
        assert team.ana.save(entry, "accept")["status"] == "annotated"
        assert not approved_references(team.project)
        team.rita.save(entry, "approve", spans=AUTHOR_ONLY)
    [gold] = approved_references(team.project)
    assert [span.label for span in gold.spans] == [Label.AUTHOR]
    assert heard == [(team.project.pk, 1)]


def test_without_review_accepting_approves_and_can_be_taken_back(team, entry):
    team.configure(needs_review=False)
    assert team.ana.save(entry, "accept")["status"] == "approved"
    team.beto.save(entry, "accept", 403)
    assert team.ana.save(entry, "flag")["status"] == "discarded"


def test_a_stale_save_is_refused_with_the_current_state(team, entry):
    version = team.ana.open(entry)["version"]
    team.beto.save(entry, "draft", spans=AUTHOR_ONLY)
    current = team.ana.save(entry, "accept", 409, version=version, spans=[])
    assert values(current) == {"author": "Vega, J"}


def test_a_save_sent_twice_is_applied_once(team, entry):
    request = {"version": team.ana.open(entry)["version"], "save_id": "one", "comment": "Bien"}
    first, second = (team.ana.save(entry, "accept", **request) for _ in range(2))
    assert first == second
    assert (len(second["history"]), len(second["comments"])) == (2, 1)
    assert team.ana.get("counts")["mine_today"] == 1


def test_annotators_can_neither_review_nor_change_what_a_reviewer_has(team, entry):
    team.ana.save(entry, "accept")
    team.ana.save(entry, "approve", 403)
    team.beto.save(entry, "draft", 403)
    assert team.ana.save(entry, "draft", spans=AUTHOR_ONLY)["status"] == "annotated"
    team.rita.save(entry, "review_draft", spans=[])
    team.ana.save(entry, "accept", 403)
    team.ana.change(entry, "text", 403, text="Otro")


def test_what_is_sent_back_goes_first_to_its_annotator_with_the_comment(team, entry):
    [urgent] = add_references(team.project, [book(1, confidence=0.01)])
    team.ana.save(entry, "accept")
    team.rita.save(entry, "send_back", 400)
    team.rita.save(entry, "send_back", comment="Falta la editorial")
    assert team.ana.next() == [entry.pk]
    assert team.beto.next(count=5) == [urgent.pk]
    assert team.ana.open(entry)["comments"][0]["text"] == "Falta la editorial"
    assert team.ana.save(entry, "accept")["status"] == "annotated"


def test_what_was_sent_back_to_someone_who_left_is_anyones(team, entry):
    team.ana.save(entry, "accept")
    team.rita.save(entry, "send_back", comment="Otra vez")
    team.project.memberships.filter(user=team.ana.user).delete()
    assert team.beto.next() == [entry.pk]
    assert team.beto.save(entry, "accept")["status"] == "annotated"


@pytest.mark.parametrize(("verdict", "status"), [("discard", "discarded"), ("approve", "approved")])
def test_a_reviewer_decides_whether_a_flagged_entry_is_a_reference(team, entry, verdict, status):
    assert team.ana.save(entry, "flag")["status"] == "flagged"
    reference = team.rita.save(entry, verdict)
    assert (reference["status"], reference["not_a_reference"]) == (status, verdict == "discard")


def test_corrected_authors_language_and_style_reach_the_record(team, entry):
    authors = [{"literal": "Vega J"}]
    team.ana.save(entry, "accept", authors=authors, language="gl", style="mla")
    team.rita.save(entry, "approve")
    [gold] = approved_references(team.project)
    assert (gold.csl["author"], gold.csl["language"], gold.style) == (authors, "gl", "mla")


def test_a_new_author_span_keeps_the_corrected_split(team, entry):
    team.ana.save(entry, "draft", authors=[{"literal": "Vega J"}])
    assert team.ana.save(entry, "draft", spans=AUTHOR_ONLY)["authors"]
    assert team.ana.save(entry, "draft", spans=[{**AUTHOR_ONLY[0], "end": 4}])["authors"]


def test_a_ditto_dash_takes_the_corrected_authors_before_it(team):
    ditto = labelled("______. Otro libro. 2020.", author="______", title="Otro libro")
    first, _second, third = add_references(team.project, [book(), ditto, ditto])
    team.ana.save(first, "accept", authors=[{"family": "de la Vega"}])
    assert team.ana.open(third)["record"]["csl"]["author"] == [{"family": "de la Vega"}]


def test_a_preview_stores_nothing(team, entry):
    before = team.ana.open(entry)
    record = team.ana.post(f"references/{entry.pk}/preview", spans=AUTHOR_ONLY)
    assert record["rows"][0]["names"] == [["Vega", "J."]]
    assert "title" not in record["csl"]
    assert team.ana.open(entry) == before


@pytest.mark.parametrize(
    "edits",
    [
        {"spans": [{"label": "author", "start": 0, "end": 10**30}]},
        {"spans": [{"label": "author", "start": 3, "end": 3}]},
        {"spans": [*AUTHOR_ONLY, {"label": "title", "start": 5, "end": 9}]},
        {"spans": [{"label": "colour", "start": 0, "end": 3}]},
        {"spans": [None]},
        {"authors": [{}]},
        {"language": "Spanish"},
        {"comment": "a\0b"},
    ],
)
def test_bad_edits_are_refused_and_change_nothing(team, entry, edits):
    team.ana.save(entry, "accept", 400, **edits)
    assert team.ana.open(entry)["history"] == []


def test_a_long_run_of_dashes_reaches_its_authors_but_not_those_of_another_document(team):
    ditto = labelled("______. Otro libro. 2020.", author="______", title="Otro libro")
    run = add_references(team.project, [book(), *[ditto] * 14])
    (stray,) = add_references(team.project, [ditto])
    authors = [team.ana.open(each)["record"]["csl"].get("author") for each in (*run, stray)]
    assert authors[:-1] == [[{"family": "Vega", "given": "J."}]] * 15
    assert authors[-1] != authors[0]


def test_neighbours_are_those_of_the_same_document(team):
    _before, (first, last), _after = (
        add_references(team.project, [book(number) for number in range(size)]) for size in (1, 2, 1)
    )
    names = ("previous_id", "next_id", "next_text")
    assert [[team.ana.open(each)[name] for name in names] for each in (first, last)] == [
        [None, last.pk, last.text],
        [first.pk, None, None],
    ]


def test_each_person_reads_a_refusal_in_their_own_language(team, entry):
    url, body = f"{team.ana.base}/queue/next", {"count": 6}
    details = {
        team.ana.api.post(url, body, headers={"Accept-Language": language}).json()["detail"]
        for language in ("en", "es", "pt-br")
    }
    assert len(details) == 3
