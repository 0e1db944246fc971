from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from annotation.core.projects.access import get_access
from annotation.core.references import queue
from annotation.core.references.models import Claim, Mode
from tests.web.projects import add_references, book, make_project


@pytest.fixture
def ids(team):
    references = [book(number, p) for number, p in enumerate([0.9, 0.2, 0.6])]
    return [entry.pk for entry in add_references(team.project, references)]


def test_the_least_certain_come_first_unless_document_order_is_asked_for(team, ids):
    assert team.ana.next(count=3) == [ids[1], ids[2], ids[0]]
    assert team.ana.next(count=3, order="document") == ids
    team.configure(queue_order="document")
    assert team.ana.next(count=3) == ids


def test_a_raised_priority_moves_a_reference_up(team, ids):
    queue.raise_priority([ids[0]], 1.5)
    assert team.ana.next() == [ids[0]]


def test_a_lease_keeps_others_off_until_it_expires_or_is_released(team, ids):
    assert team.ana.next(count=2) == [ids[1], ids[2]]
    assert team.beto.next(count=3) == [ids[0]]
    assert team.beto.open(ids[1])["held_by"] == "ana"
    team.ana.post("queue/release", 204, ids=[ids[2]])
    assert team.rita.next(count=3) == [ids[2]]
    Claim.objects.filter(user=team.ana.user).update(expires_at=timezone.now())
    assert team.marta.next(count=3) == [ids[1]]
    assert team.ana.next(count=3, exclude=[]) == []


def test_prefetching_gives_new_references_and_renews_those_held(team, ids):
    team.ana.next()
    before = Claim.objects.get().expires_at
    assert team.ana.next(exclude=[ids[1]]) == [ids[2]]
    assert Claim.objects.get(entry=ids[1]).expires_at > before


def test_a_skipped_reference_goes_to_others_until_it_is_asked_for_again(team, ids):
    team.ana.next()
    team.ana.post(f"references/{ids[1]}/skip", 204)
    assert ids[1] not in team.ana.next(count=3)
    assert team.beto.next() == [ids[1]]
    team.beto.post("queue/release", 204, ids=ids)
    assert team.ana.get("counts")["skipped"] == 1
    team.ana.post("queue/unskip", 204)
    assert ids[1] in team.ana.next(count=3)


def test_an_assigned_reference_comes_first_and_only_to_its_person(team, ids):
    team.rita.post("references/assign", ids=[ids[0]], user=team.ana.user.pk)
    assert team.ana.next() == [ids[0]]
    team.ana.post("queue/release", 204, ids=ids)
    assert ids[0] not in team.beto.next(count=3)
    team.ana.save(ids[0], "accept")
    assert team.rita.next(mode="review") == [ids[0]]


@pytest.mark.parametrize("order", ["uncertain", "document"])
def test_the_queue_can_keep_to_one_document_of_this_project(team, ids, order):
    [own] = add_references(team.project, [book(7, 0.99)])
    [foreign] = add_references(make_project(), [book()])
    assert team.ana.next(count=5, document=own.document_id, order=order) == [own.pk]
    assert team.ana.next(document=foreign.document_id, order=order) == []


def test_reviewers_get_flagged_references_first_and_never_the_same_one(team, ids):
    team.ana.save(ids[1], "accept")
    team.ana.save(ids[0], "flag")
    assert (team.rita.next(mode="review"), team.marta.next(mode="review")) == ([ids[0]], [ids[1]])
    team.ana.post("queue/next", 403, mode="review")


def test_people_who_ask_at_the_same_moment_get_different_references(transactional_db, make_user):
    users = [make_user(f"user{number}") for number in range(6)]
    project = make_project(annotators=users)
    add_references(project, [book(number) for number in range(30)])

    def take(user):
        try:
            return queue.take(get_access(user, project.pk), Mode.ANNOTATE, count=5)
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert len({entry.pk for taken in pool.map(take, users) for entry in taken}) == 30


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_two_tabs_that_are_served_each_others_references_do_not_deadlock(team, ids, monkeypatch):
    held, together = team.ana.next(count=2), Barrier(2, timeout=10)
    user = Claim.objects.first().user

    def in_step(step):
        def run(*args):
            step(*args)
            together.wait()

        return run

    def take(own):
        try:
            return queue.take(get_access(user, team.project.pk), Mode.ANNOTATE, exclude=[own])[0].pk
        finally:
            connection.close()

    for name in ("renew", "lease"):
        monkeypatch.setattr(queue, name, in_step(getattr(queue, name)))
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(take, held)) == held[::-1]
