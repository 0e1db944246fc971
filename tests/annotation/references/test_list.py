from dataclasses import replace

import pytest
from django.db import connection

from annotation.core.references.models import Entry
from annotation.core.references.selectors import Filters
from annotation.core.references.streams import filtered_references
from annotation.features.imports import services
from tests.web.projects import (
    add_references,
    approved_references,
    book,
    labelled,
    make_project,
    values,
)
from tests.web.statements import noting_statements

NUNEZ = "NÚÑEZ, Ana. Educação e memória. 2012;14(3). doi:10.5555/abc-7"


@pytest.fixture
def ids(team):
    references = [
        replace(book(0, 0.5), language="es", style="apa", columns={"z": "1", "a": "=2"}),
        replace(labelled(NUNEZ, 0.95, author="NÚÑEZ, Ana"), language="pt", style="abnt"),
        replace(labelled("王明. 乡村教育研究. 2020", 0.99, year="2020"), language="zh"),
        replace(book(0, 0.9), language="es"),
    ]
    add_references(make_project(), references)
    return [entry.pk for entry in add_references(team.project, references)]


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"search": "nunez EDUCACAO"}, [1]),
        ({"search": "Nu\u0301n\u0303ez memo"}, [1]),
        ({"search": "10.5555/abc-7"}, [1]),
        ({"search": "教育"}, [2]),
        ({"search": "vega", "min_confidence": 0.9}, [3]),
        ({"search": "vega 2012"}, []),
        ({"search": "\" OR * NEAR( ' & !"}, []),
        ({"search": "%"}, []),
        ({"language": "es"}, [0, 3]),
        ({"style": "abnt"}, [1]),
        ({"max_confidence": 0.9}, [0]),
        ({"duplicates": "true"}, [3]),
        ({"status": "approved"}, []),
    ],
)
def test_search_and_filters_find_this_projects_references(team, ids, filters, expected):
    assert team.ana.listed(**filters) == [ids[index] for index in expected]


def test_the_list_filters_by_person_assignee_and_document(team, ids):
    [later] = add_references(team.project, [book(9)])
    team.beto.save(ids[1], "accept")
    team.marta.post("references/assign", ids=[ids[2]], user=team.beto.user.pk)
    assert (
        team.ana.listed(person=team.beto.user.pk) == team.ana.listed(status="annotated") == [ids[1]]
    )
    assert team.ana.listed(assignee=team.beto.user.pk) == [ids[2]]
    assert team.ana.listed(document=later.document_id, search="vega") == [later.pk]


@pytest.mark.parametrize("filters", [{}, {"search": "vega"}])
def test_pages_lead_forwards_and_back(team, filters):
    entries = add_references(team.project, [book(number) for number in range(5)])
    pages = [team.ana.get("references", page_size=2, **filters)]
    while pages[-1]["next"]:
        pages.append(team.ana.api.get(pages[-1]["next"]).json())
    assert [row["id"] for page in pages for row in page["results"]] == [each.pk for each in entries]
    assert team.ana.api.get(pages[2]["previous"]).json() == pages[1]
    assert team.ana.api.get(pages[1]["previous"]).json() == pages[0]


def test_a_duplicate_is_no_longer_one_when_its_original_is_deleted(team, ids):
    assert team.ana.open(ids[3])["duplicate_of"] == ids[0]
    team.marta.post("references/delete", ids=[ids[0]])
    assert team.ana.open(ids[3])["duplicate_of"] is None
    assert team.ana.listed(search="vega") == [ids[3]]


@pytest.mark.parametrize("action", ["accept", "assign", "delete"])
def test_a_bulk_action_reaches_only_what_is_selected_in_this_project(team, ids, action):
    foreign = Entry.objects.exclude(project=team.project).first()
    for selected in ([], [foreign.pk]):
        reply = team.marta.post(f"references/{action}", ids=selected, user=team.ana.user.pk)
        assert reply == {"changed": 0, "left_alone": len(selected)}


def test_bulk_acceptance_follows_the_role_and_spares_others_work(team, ids):
    team.beto.save(ids[0], "draft", spans=[])
    team.beto.save(ids[1], "flag")
    assert team.ana.post("references/accept", ids=ids[:3])["changed"] == 1
    assert team.ana.listed(status="annotated") == [ids[2]]
    assert team.rita.post("references/accept", ids=ids)["changed"] == 2
    assert team.ana.listed(status="approved") == ids[2:]


def test_what_the_machine_accepts_is_its_own_decision_and_never_gold(team, ids, run_jobs):
    team.ana.save(ids[2], "draft")
    job = team.marta.post("references/accept-confident", 202, confidence=0.9)
    run_jobs()
    assert team.marta.api.get(f"/api/v1/jobs/{job['id']}").json()["result"] == {"references": 2}
    assert team.ana.listed(status="machine") == [ids[1], ids[3]]
    [decision] = team.ana.open(ids[1])["history"]
    assert (decision["action"], decision["user"]) == ("machine", None)
    assert approved_references(team.project) == []
    assert team.ana.get("counts")["left"] == 2
    assert team.ana.save(ids[1], "accept")["status"] == "annotated"


def test_segmenting_again_spares_peoples_work_and_files_labels(team, run_jobs):
    touched, held, free = add_references(team.project, [book(1, 0.9), book(2, 0.1), book(3, 0.9)])
    from_file = services.add_references(team.project, [book(4)], name="gold").entries.get()
    team.ana.save(touched, "draft", spans=[])
    assert team.beto.next() == [held.pk]
    version = team.ana.open(free)["version"]
    team.marta.post("references/segment-again", 202)
    run_jobs()
    models = [team.ana.open(entry)["model"] for entry in (touched, held, from_file)]
    assert models == ["test-model", "test-model", ""]
    again = team.ana.save(free, "accept", 409, version=version)
    assert again["model"] not in ("", "test-model")
    assert "publisher" in values(again)


def test_exports_get_records_and_columns_but_not_what_is_no_reference(team, ids):
    team.rita.save(ids[3], "discard")
    [reference] = filtered_references(team.project, Filters(language="es"))
    assert list(reference.columns.items()) == [("z", "1"), ("a", "=2")]
    assert reference.csl["title"] == "Lectura rural 0"


@pytest.mark.parametrize("size", [3, 60])
def test_the_busiest_requests_make_a_fixed_number_of_queries(team, client_for, size):
    entries = add_references(team.project, [book(number) for number in range(size)])
    team.ana.save(entries[0], "accept")
    page, url = client_for(team.ana.user), f"/projects/{team.project.pk}/references"
    version = team.ana.open(entries[1])["version"]
    requests = {
        "next": team.ana.next,
        "save": lambda: team.ana.save(entries[1], "accept", version=version),
        "list": team.ana.listed,
        "search": lambda: team.ana.listed(search="vega"),
        "list page": lambda: page.get(url),
    }
    counts = {}
    for name, request in requests.items():
        with noting_statements() as statements:
            request()
        counts[name] = len(statements)
        assert not [sql for sql in statements if " OFFSET " in sql]
    search, lease = (5, 13) if connection.vendor == "sqlite" else (4, 14)
    assert counts == {"next": lease, "save": 15, "list": 5, "search": search + 1, "list page": 14}
