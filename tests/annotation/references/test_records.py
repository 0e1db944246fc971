"""The stored record, and people's corrections of it."""

from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annotation.base.jobs.models import Job
from annotation.base.jobs.runner import run_waiting_jobs
from annotation.core.references import corrections, pointing, recording, records
from annotation.core.references.models import Annotation, Entry, Revision
from annotation.core.references.selectors import Filters
from annotation.core.references.streams import filtered_references
from frontend.records import TYPE_NAMES
from tests.records.schema import csl_validator
from tests.web.projects import add_references, book, labelled

DOI = "10.1234/Abc.9"
DITTO = labelled("______. Otro libro. 2020.", author="______", title="Otro libro")
SALAS = [{"family": "Salas", "given": "P."}]


@pytest.fixture
def entry(team):
    return add_references(team.project, [book()])[0]


def exported(team):
    return [each.csl for each in filtered_references(team.project, Filters())]


@pytest.mark.parametrize("format_name", ["csl", "jsonl", "bibtex", "ris", "csv", "jats", "tei"])
def test_a_correction_reaches_the_export(team, entry, format_name):
    team.ana.save(entry, "accept", record={"DOI": f"https://doi.org/{DOI}"})
    reply = team.ana.api.get(f"{team.ana.base}/export", {"format": format_name})
    assert DOI in b"".join(reply.streaming_content).decode()


def test_corrections_add_up_and_are_reset_one_by_one_or_all_at_once(team, entry):
    team.ana.save(entry, "draft", record={"type": "thesis", "title": ""})
    both = team.ana.save(entry, "accept", record={"issued": "2018-3", "translator": SALAS})
    [item] = exported(team)
    assert (item["type"], item["issued"], item["translator"], "title" in item) == (
        "thesis",
        {"date-parts": [[2018, 3]]},
        SALAS,
        False,
    )
    assert both["record"]["automatic"]["title"] == "Lectura rural 0"
    assert set(both["history"][0]["changed"]) == {"year", "translator"}
    fewer = team.ana.save(entry, "accept", record={"title": None})
    assert set(fewer["corrections"]) == {"type", "issued", "translator"}
    assert team.ana.save(entry, "accept", record=None)["corrections"] == {}
    restored = team.ana.change(entry, "restore", revision=both["history"][0]["id"])["reference"]
    assert restored["corrections"] == both["corrections"]


def test_any_csl_field_can_be_given_and_the_record_stays_valid(team, entry):
    validator = csl_validator()
    variables = validator.schema["items"]["properties"]
    assert set(TYPE_NAMES) == set(variables["type"]["enum"])
    record = (
        dict.fromkeys(corrections.TEXT_VARIABLES, DOI)
        | dict.fromkeys(corrections.NAME_VARIABLES, SALAS)
        | dict.fromkeys(corrections.DATE_VARIABLES, "s. f.")
    )
    assert variables.keys() - record.keys() == {"id", "type", "categories", "custom"}
    assert team.ana.change(entry, "save", action="accept", record=record)["ignored"] == []
    validator.validate(exported(team))


def test_et_al_is_added_and_taken_away(team, entry):
    added = team.ana.save(entry, "accept", record={"et-al": ["author"]})
    assert added["record"]["rows"][0]["text"] == "et al."
    assert "et al" not in str(
        team.ana.save(entry, "accept", record={"et-al": []})["record"]["rows"]
    )


def test_corrections_survive_new_labels_and_text(team, entry):
    record = {"type": "map", "DOI": DOI, "editor": SALAS}
    team.ana.save(entry, "draft", record=record)
    team.ana.save(entry, "draft", spans=[])
    assert team.ana.change(entry, "text", text="Otro texto")["reference"]["corrections"] == record


def test_a_correction_follows_its_field_through_a_split_and_a_merge(team):
    text = "Vega, J. Lectura. Salas, P. El aula. Quito: Páramo."
    [entry] = add_references(team.project, [labelled(text, author="Vega, J", publisher="Páramo")])
    record = {"type": "map", "publisher": "Editorial Páramo"}
    team.ana.save(entry, "accept", record=record, spans=team.ana.open(entry)["spans"])
    halves = team.ana.change(entry, "split", at=text.index("Salas"))
    assert halves["reference"]["corrections"] == {"type": "map"}
    assert halves["created"]["corrections"] == {"publisher": "Editorial Páramo"}
    assert team.ana.change(entry, "merge")["reference"]["corrections"] == record


def test_unknown_keys_are_named_and_a_whole_reference_can_be_sent_back(team, entry):
    reply = team.ana.change(entry, "save", action="draft", colour=1, record={"doi": DOI, "id": 2})
    assert reply["ignored"] == ["colour", "record.doi", "record.id"]
    whole = team.ana.save(entry, "draft", record={"type": "map"})
    assert team.ana.save(entry, "accept", **whole)["corrections"] == {"type": "map"}


@pytest.mark.parametrize(
    "record",
    [
        "book",
        {"type": "libro"},
        {"DOI": "see the web"},
        {"title": ["Dos", "títulos"]},
        {"title": "a\0b"},
        {"editor": "Salas"},
        {"editor": [{}]},
        {"issued": "2019-13"},
        {"issued": {"date-parts": [[]]}},
        {"et-al": ["title"]},
    ],
)
def test_a_bad_record_is_refused(team, entry, record):
    assert "record" in str(team.ana.change(entry, "save", 400, action="accept", record=record))


def test_types_and_dois_are_searchable(team):
    first, second = add_references(team.project, [book(), book(1)])
    team.ana.save(second, "accept", record={"type": "map", "DOI": DOI})
    for query in ({"type": "map"}, {"doi": DOI.upper()}, {"search": f"https://doi.org/{DOI}"}):
        assert team.ana.listed(**query) == [second.pk]
    assert team.ana.listed(type=first.record["type"]) == [first.pk]


def test_a_list_of_ditto_dashes_is_read_with_no_more_queries_than_a_plain_one(team):
    counts = []
    for references in ([book(n) for n in range(30)], [book(), *[DITTO] * 29]):
        document = add_references(team.project, references)[0].document_id
        with CaptureQueriesContext(connection) as queries:
            read = list(filtered_references(team.project, Filters(document=document)))
        counts.append(len(queries))
    assert read[-1].csl["author"] == read[0].csl["author"]
    assert counts[0] == counts[1]


def test_ditto_dashes_follow_a_correction_a_flag_and_a_deletion(team):
    _first, second, *_run = add_references(team.project, [book(), book(1), *[DITTO] * 130])

    def last_author():
        run_waiting_jobs("cpu")
        return team.project.entries.order_by("place").last().record["author"][0]["family"]

    team.ana.save(second, "accept", authors=SALAS)
    assert last_author() == "Salas"
    team.ana.save(second, "flag")
    assert last_author() == "Vega"
    team.ana.save(second, "accept")
    assert last_author() == "Salas"
    team.marta.post("references/delete", ids=[second.pk])
    assert last_author() == "Vega"


def test_a_reference_that_points_back_takes_the_corrected_record_until_told_otherwise(team):
    other = labelled("Salas, P. El aula.", author="Salas, P", title="El aula")
    short = labelled("Vega, op. cit., p. 4", author="Vega")
    first, _other, last = add_references(team.project, [book(), other, short])
    for _run in range(2):
        pointing.resolve(first.document_id)
    assert team.ana.open(last)["cited"]["id"] == first.pk
    team.ana.save(first, "accept", record={"DOI": DOI})
    item = exported(team)[-1]
    assert (item["title"], item["DOI"], item["locator"]) == ("Lectura rural 0", DOI, "4")
    team.ana.save(last, "accept", record={"refers_to": ""})
    *_before, own = filtered_references(team.project, Filters())
    assert (own.refers_to, "DOI" in own.csl) == (None, False)


@pytest.mark.parametrize("old", [{"record": None, "record_version": None}, {"record_version": 1}])
def test_old_records_are_right_at_once_and_a_job_stores_them(team, old):
    add_references(team.project, [book(), DITTO, DITTO])
    expected = exported(team)
    Entry.objects.update(**{"record": {"type": "map"}, "item_type": None, **old})
    assert exported(team) == expected
    for _start in range(2):
        recording.store_old_records()
    run_waiting_jobs("cpu")
    recording.store_old_records()
    assert Job.objects.get(kind="store_records").result == {"references": 3}
    stored = Entry.objects.order_by("place").values_list("record", "item_type", "record_version")
    assert list(stored) == [(item, item["type"], records.builder_version()) for item in expected]


def test_authors_that_the_first_release_stored_become_corrections(team):
    team.configure(double_share=100)
    disputed, waiting = add_references(team.project, [book(), book(1)])
    for member, entry in ((team.ana, disputed), (team.beto, disputed), (team.ana, waiting)):
        member.save(entry, "accept")
    Annotation.objects.update(waits_in=None)
    for model in (Annotation, Revision):
        model.objects.filter(user=team.ana.user).update(corrections=SALAS)
    migration = import_module("annotation.core.references.migrations.0004_authors_as_corrections")
    for operation in migration.Migration.operations:
        operation.code(apps, None)
    seen = team.ana.open(waiting)
    assert seen["corrections"] == seen["history"][0]["corrections"] == {"author": SALAS}
    assert team.ana.get("counts")["left"] == team.rita.get("agreement")["overall"]["identical"] == 0
