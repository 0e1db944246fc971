"""Acting on all that a filter matches, and accepting by confidence."""

from dataclasses import replace

import pytest

from annotation.base.jobs.models import Job
from annotation.workspace.references import views
from tests.web.projects import add_references, book


@pytest.fixture
def ids(team):
    """Sixty in Spanish, more than a page, of which thirty are sure; then two sure in English."""
    spanish = [replace(book(n, 0.95 if n % 2 else 0.5), language="es") for n in range(60)]
    english = [replace(book(n, 0.99), language="en") for n in (100, 101)]
    return [entry.pk for entry in add_references(team.project, spanish + english)]


@pytest.fixture
def pages(team, client_for):
    client = client_for(team.marta.user)
    client.list = f"/projects/{team.project.pk}/references"
    return client


def having(team, status):
    return team.marta.listed(status=status, page_size=500)


@pytest.mark.parametrize("typed", ["90", "0.9", "0,9", "90 %"])
def test_the_preview_counts_what_would_be_accepted_and_changes_nothing(team, ids, pages, typed):
    preview = pages.get(f"{pages.list}/accept-confident", {"percent": typed, "language": "es"})
    assert "30 references of 90% or more would be accepted." in preview.text
    assert not Job.objects.filter(kind="accept_confident")
    assert team.marta.get("references/accept-confident", confidence=0.9) == {"count": 32}


@pytest.mark.parametrize("typed", ["", "much", "101", "-1", "nan"])
def test_a_confidence_that_is_none_starts_nothing(ids, pages, typed):
    assert "alert" in pages.post(f"{pages.list}/accept-confident", {"percent": typed}).text
    assert not Job.objects.filter(kind="accept_confident")


def test_acceptance_follows_the_filter_and_each_one_can_be_undone(team, ids, pages, run_jobs):
    pages.post(f"{pages.list}/accept-confident?language=en", {"percent": "0.9"})
    run_jobs()
    assert having(team, "machine") == ids[60:]
    job_page = pages.post(f"{pages.list}/accept-confident?search=vega", {"percent": "0.9"}).url
    run_jobs()
    assert having(team, "machine") == ids[1:60:2] + ids[60:]
    team.ana.save(ids[1], "accept")

    undo = f"{pages.list}/acceptances/{job_page.rpartition('/')[2]}/undo"
    assert undo in pages.get(job_page).text
    pages.post(undo)
    run_jobs()
    assert (having(team, "machine"), having(team, "annotated")) == (ids[60:], [ids[1]])
    assert team.ana.get("counts")["left"] == 59

    assert team.marta.post("references/requeue", ids=ids) == {"changed": 2, "left_alone": 60}
    assert ids[60] in team.ana.next(count=2, exclude=ids[:60])


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("language=es", "60 references match"),
        ("language=en", "2 references match"),
        ("search=lectura", "62 references match"),
        ("status=pending", "62 references match"),
        ("search=101", "1 reference matches"),
    ],
)
def test_a_filtered_list_says_how_many_match(ids, pages, query, words):
    assert words in pages.get(f"{pages.list}?{query}").text


def test_very_many_matches_are_counted_on_request(ids, pages, monkeypatch):
    monkeypatch.setattr(views, "MOST_COUNTED", 55)
    assert "More than 55 references match" in pages.get(f"{pages.list}?language=es").text
    assert "All 60, on every page" in pages.get(f"{pages.list}?language=es&count=1").text


def test_an_action_takes_every_match_but_not_what_arrives_later(team, ids, pages, run_jobs):
    team.ana.save(ids[0], "flag")
    chosen = {"action": "accept", "all_matches": 60, "ids": ids[:50]}
    job_page = pages.post(f"{pages.list}/selection?language=es", chosen).url
    add_references(team.project, [replace(book(200), language="es")])
    run_jobs()
    assert having(team, "approved") == ids[1:60]
    assert "1 was left alone" in pages.get(job_page).text


def test_no_more_is_deleted_than_the_page_showed(team, ids, pages, run_jobs):
    for shown, left in ((59, 62), (60, 2)):
        pages.post(
            f"{pages.list}/selection?language=es", {"action": "delete", "all_matches": shown}
        )
        run_jobs()
        assert team.marta.get("references/matches") == {"count": left}


def test_an_action_on_all_matches_keeps_its_role_and_refuses_a_misspelt_filter(team, ids, run_jobs):
    team.rita.post("references/matches", 403, action="delete", filters={})
    team.marta.post("references/matches", 400, action="delete", filters={"langauge": "en"})
    job = team.rita.post("references/matches", 202, action="accept", filters={})
    team.project.memberships.filter(user=team.rita.user).delete()
    run_jobs()
    assert "no longer allowed" in Job.objects.get(pk=job["id"]).error
    assert having(team, "approved") == []
