"""A client that follows `changed_since` ends with what the project has."""

import random
import threading

import pytest
from django.db import connection, transaction

from annotation.core.references.models import Entry
from annotation.features.feed.models import Mark
from tests.web.projects import add_references, book, make_project


class Mirror:
    def __init__(self, member):
        self.member, self.cursor, self.rows = member, {}, {}

    def step(self, size):
        page = self.member.get("changes", page_size=size, **self.cursor)
        self.cursor = {"changed_since": page["cursor"]}
        for change in page["results"]:
            self.rows[change["type"], change["id"]] = change["data"]
            if change["deleted"]:
                del self.rows[change["type"], change["id"]]
        return page

    def catch_up(self):
        pages = [self.step(100)]
        while pages[-1]["has_more"]:
            pages.append(self.step(100))
        return [(c["type"], c["id"], c["deleted"]) for page in pages for c in page["results"]]


def test_changes_and_deletions_come_once_and_only_this_projects(team, run_jobs):
    kept, gone, same = add_references(team.project, map(book, range(3)))
    assert not Mark.objects.exists()
    mirror = Mirror(team.ana)
    assert len(mirror.catch_up()) == 4
    add_references(make_project(), [book()])
    team.ana.next()
    assert mirror.catch_up() == []

    team.rita.save(kept, "approve", record={"title": "Otro"})
    team.marta.post("references/delete", ids=[gone.pk])
    references = [change for change in mirror.catch_up() if change[0] == "reference"]
    assert references == [("reference", kept.pk, False), ("reference", gone.pk, True)]
    assert mirror.rows["reference", kept.pk]["csl"]["title"] == "Otro"

    team.marta.api.delete(f"{team.marta.base}/documents/{same.document_id}")
    run_jobs()
    mirror.catch_up()
    assert mirror.rows == {}
    team.marta.api.delete(team.marta.base)
    run_jobs()
    assert not Mark.objects.exists()


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_missed_when_work_goes_on_between_small_pages(team, seed):
    chance, mirror = random.Random(seed), Mirror(team.ana)
    add_references(team.project, map(book, range(8)))
    for number in range(15):
        mirror.step(chance.randint(1, 3))
        entry = chance.choice(team.project.entries.order_by("place"))
        match chance.choice(["approve", "delete", "add", "split"]):
            case "approve":
                team.rita.save(entry, "approve", record={"title": f"Otro {number}"})
            case "delete":
                team.marta.post("references/delete", ids=[entry.pk])
            case "split" if len(entry.text) > 30:
                team.rita.change(entry, "split", at=len(entry.text) // 2)
            case _:
                add_references(team.project, [book(number)])
    mirror.catch_up()
    (fresh := Mirror(team.ana)).catch_up()
    assert len(fresh.rows) == team.project.entries.count() + team.project.documents.count()
    assert mirror.rows == fresh.rows


@pytest.mark.parametrize("cursor", ["yesterday", "2024-01-31", "99", "0-other-1"])
def test_a_cursor_that_was_never_given_is_refused(team, cursor):
    reply = team.ana.api.get(f"{team.ana.base}/changes", {"changed_since": cursor})
    assert reply.status_code == 400


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_a_change_that_commits_after_a_later_one_is_not_skipped(team):
    first, second = add_references(team.project, map(book, range(2)))
    (mirror := Mirror(team.ana)).catch_up()
    written, may_commit = threading.Event(), threading.Event()

    def write_slowly():
        with transaction.atomic():
            Entry.objects.filter(pk=first.pk).update(language="fr")
            written.set()
            may_commit.wait(60)
        connection.close()

    (writer := threading.Thread(target=write_slowly)).start()
    written.wait(60)
    Entry.objects.filter(pk=second.pk).update(language="fr")
    early = mirror.catch_up()
    may_commit.set()
    writer.join()
    assert early == [("reference", second.pk, False)]
    assert mirror.catch_up() == [("reference", first.pk, False)]
