"""A project's automaton and base in the editor and the queue."""

import pytest
from django.core.files.storage import default_storage

from annotation.base.jobs.models import Job
from tests.editor.driver import RIGHT, TEXT, WRONG, article
from tests.training.rules.journal import BIBTEX, add_automaton, choose, file, result_of, send
from tests.web.projects import add_references, book, values
from tests.web.statements import noting_statements
from training.apps.registry import loading
from training.apps.registry.models import Version


@pytest.fixture(autouse=True)
def _known_model(settings):
    settings.SEGMENTER_PROVIDER = "tests.editor.driver.KnownModel"


def readings(team, entry):
    found = team.ana.open(entry)["readings"]
    return [(each["source"], values(each | {"text": entry.text})) for each in found]


def queue_of(team):
    return list(team.project.entries.order_by("-priority", "place"))


def test_equal_readings_merge_and_name_all_their_sources(team, run_jobs):
    (entry,) = add_references(team.project, [article()])
    job = send(team.marta, "bases/from-files", 202, files=[file("aula.bib", BIBTEX)])
    run_jobs()
    choose(team, add_automaton(team), result_of(team, job)["result"]["version_id"])
    assert readings(team, entry)[:2] == [
        ("known-model", WRONG),
        ("Automaton andina + Base aula + known-model", RIGHT),
    ]


def test_a_helper_whose_file_is_lost_leaves_the_editor_working(team):
    (entry,) = add_references(team.project, [article()])
    choose(team, version_id := add_automaton(team))
    default_storage.delete(Version.objects.get(pk=version_id).file.name)
    loading._load.cache_clear()
    assert {source for source, _ in readings(team, entry)} == {"known-model"}


def test_a_project_without_helpers_pays_no_query_and_no_job(team):
    (entry,) = add_references(team.project, [article()])
    with noting_statements() as statements:
        team.ana.next()
        team.ana.save(entry, "accept")
    about_helpers = [sql for sql in statements if "rules_helper" in sql]
    assert about_helpers
    assert all("documents_document" in sql for sql in about_helpers)
    assert not Job.objects.filter(kind="find_disagreements").exists()


def test_disagreement_moves_a_reference_up_until_the_helper_goes(team, run_jobs):
    given = [article(RIGHT, 0.7), book(confidence=0.8), article(WRONG, 0.9, "2020")]
    agreed, unread, disputed = add_references(team.project, given)
    choose(team, add_automaton(team))
    run_jobs()
    assert queue_of(team) == [disputed, agreed, unread]
    choose(team)
    run_jobs()
    assert queue_of(team) == [agreed, unread, disputed]


def test_imports_and_new_predictions_are_checked_too(team, run_jobs):
    choose(team, add_automaton(team))
    run_jobs()
    upload = {"file": file("lista.txt", TEXT)}
    reply = team.marta.api.post(f"{team.marta.base}/documents", upload, format="multipart")
    assert reply.status_code == 202, reply.content
    add_references(team.project, [article(year="2020")])
    run_jobs()
    assert [entry.priority for entry in queue_of(team)] == [0.75, 0.75]
    team.marta.post("references/segment-again", 202)
    run_jobs()
    assert [entry.priority for entry in queue_of(team)] == [0.75, 0.75]


def test_an_automaton_cannot_stand_for_a_base(team):
    choose(team, base=add_automaton(team), expect=404)
