import pytest

from annotation.core.references.selectors import Filters
from annotation.core.references.streams import filtered_references
from tests.web.projects import add_references, book, values

# Nothing else gives a `series`, so the word shows wherever ana's work does.
ANAS = {"spans": [{"label": "series", "start": 0, "end": 4}], "authors": [{"literal": "Secreto"}]}


@pytest.fixture
def entry(team):
    team.configure(double_share=100)
    return add_references(team.project, [book(), book(1)])[0]


def test_the_set_share_goes_to_two_people(team):
    team.configure(double_share=20)
    add_references(team.project, [book(number) for number in range(100)])
    listed = team.ana.get("references", page_size=100)["results"]
    assert sum(reference["blind"] for reference in listed) == 20


def test_two_people_get_it_and_a_third_does_not(team, entry):
    assert team.ana.next() == team.beto.next() == [entry.pk]
    assert team.rita.next() != [entry.pk]
    team.ana.save(entry, "accept")
    assert entry.pk not in team.ana.next(count=5) + team.marta.next(count=5)


@pytest.mark.parametrize("name", ["beto", "rita", "marta"])
def test_no_route_shows_the_others_work_until_both_are_done(team, entry, client_for, name):
    other = getattr(team, name)
    team.ana.save(entry, "accept", comment="Secreto", style="Secreto", **ANAS)
    team.ana.change(entry, "text", text=f"{entry.text} 2")
    one, page = f"references/{entry.pk}", client_for(other.user)
    seen = [
        *(other.get(path) for path in (one, f"{one}/history", f"{one}/comments", "references")),
        other.get("progress"),
        other.post(f"{one}/preview"),
        other.post("queue/next"),
        other.save(entry, "accept", 409, version="stale"),
        other.save(entry, "draft"),
        list(filtered_references(team.project, Filters())),
        *(
            page.get(f"/projects/{team.project.pk}/{tab}").text
            for tab in ("references", "progress")
        ),
    ]
    assert [each for each in map(str, seen) if "series" in each or "Secreto" in each] == []
    hidden = team.ana.open(entry)["history"][0]["id"]
    other.change(entry, "restore", 404, revision=hidden)

    both_done = other.save(entry, "accept")
    assert "series" in str(both_done["history"])
    assert both_done["comments"][0]["text"] == "Secreto"


def test_splitting_and_merging_give_nothing_away(team, entry):
    team.ana.save(entry, "accept", spans=[{"label": "series", "start": 0, "end": 30}])
    halves = team.beto.change(entry, "split", at=17)
    # The model's own unlikely readings may hold any label.
    shown = [half | {"readings": None} for half in (halves["reference"], halves["created"])]
    assert "series" not in str(shown)
    assert values(team.ana.open(halves["created"]["id"])) == {"series": "Lectura rural"}
    team.beto.change(entry, "merge", 400)


def test_the_others_saves_cause_no_conflict(team, entry):
    version = team.beto.open(entry)["version"]
    team.ana.save(entry, "accept", language="gl")
    both = team.beto.save(entry, "accept", version=version, language=entry.language)
    assert (both["status"], both["language"]) == ("annotated", "gl")


def test_a_reviewer_settles_a_disagreement_from_both_sides(team, entry):
    team.ana.save(entry, "accept", **ANAS)
    assert team.beto.save(entry, "accept")["status"] == "disputed"
    assert team.ana.open(entry)["sides"] == []
    [disputed] = team.rita.post("queue/next", mode="review")["results"]
    assert [(side["user"]["name"], len(side["spans"])) for side in disputed["sides"]] == [
        ("ana", 1),
        ("beto", 3),
    ]
    team.rita.save(entry, "approve", 400)
    team.rita.save(entry, "approve", **ANAS)
    assert values(team.beto.open(entry)) == {"series": "Vega"}


def test_a_disagreement_sent_back_waits_for_both(team, entry):
    team.ana.save(entry, "accept", **ANAS)
    team.beto.save(entry, "accept")
    team.rita.save(entry, "send_back", comment="Miren otra vez")
    assert team.ana.next() == team.beto.next() == [entry.pk]
    assert team.ana.save(entry, "accept")["status"] == "returned"
    assert team.beto.save(entry, "accept", **ANAS)["status"] == "annotated"


def test_a_reviewer_cannot_look_behind_the_blind_by_reviewing(team, entry):
    team.ana.save(entry, "accept", **ANAS)
    team.rita.save(entry, "review_draft", 400)
    team.rita.save(entry, "send_back", 400, comment="¿Qué pusiste?")
    assert team.rita.next(mode="review") == []


def test_a_reviewer_with_no_second_annotator_can_approve_their_own_reading(team, entry):
    team.rita.save(entry, "draft", **ANAS)
    for status in ("pending", "approved"):
        team.rita.post("references/accept", ids=[entry.pk])
        assert team.rita.open(entry)["status"] == status
    assert values(team.ana.open(entry)) == {"series": "Vega"}


def test_what_was_sent_back_to_two_returns_to_review_when_one_leaves(team, entry):
    team.ana.save(entry, "accept", **ANAS)
    team.beto.save(entry, "accept")
    team.rita.save(entry, "send_back", comment="Miren otra vez")
    membership = team.project.memberships.get(user=team.ana.user)
    team.marta.api.delete(f"{team.marta.base}/members/{membership.pk}")
    assert team.rita.next(mode="review") == [entry.pk]
    team.rita.save(entry, "send_back", comment="Solo tú")
    assert team.beto.save(entry, "accept")["status"] == "annotated"
