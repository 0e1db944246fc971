"""Every route of the rules, tried by everyone who might."""

import pytest
from django.test import Client

from tests.training.rules.journal import AUTOMATON, add_automaton
from tests.web.projects import make_project

DRAFT = {"name": "a", "text": AUTOMATON}
#: All are for the project's managers. Method and route: the body, and what a manager gets.
PAGES = {
    "GET ": ({}, 200),
    "POST /helpers": ({}, 302),
    "POST /files": ({}, 302),
    "POST /bases": ({}, 302),
    "GET /automata/new": ({}, 200),
    "POST /automata/new": (DRAFT, 302),
    "GET /automata/<version_id>": ({}, 200),
    "POST /automata/<version_id>": (DRAFT, 302),
    "POST /automata/trial": (DRAFT, 200),
    "POST /automata/score": (DRAFT, 200),
}
API = {
    "GET /helpers": ({}, 200),
    "PUT /helpers": ({"automaton_id": None, "base_id": None}, 200),
    "POST /files": ({}, 415),
    "POST /bases/from-files": ({}, 415),
    "POST /bases/from-approved": ({}, 400),
    "POST /automata": (DRAFT, 201),
    "POST /automata/trial": (DRAFT, 200),
    "POST /automata/score": (DRAFT, 400),
}


@pytest.mark.parametrize(("table", "prefix"), [(PAGES, ""), (API, "/api/v1")], ids=["pages", "api"])
def test_only_managers_are_let_in(table, prefix, team, site_admin, make_user, client_for, api_for):
    make_project(rival := make_user("rival"), name="Otra")
    version_id, connect = add_automaton(team), client_for if table is PAGES else api_for
    refused = {team.rita.user: 403, team.ana.user: 403, rival: 404}
    for user in (site_admin, team.marta.user, *refused, None):
        client = connect(user) if user else Client()
        for request, (body, status) in table.items():
            method, route = request.replace("<version_id>", str(version_id)).split(" ")
            send = getattr(client, method.lower())
            reply = send(f"{prefix}/projects/{team.project.pk}/rules{route}", body if user else {})
            if user:
                assert reply.status_code == refused.get(user, status), (user, request)
            else:
                assert reply.status_code == 401 or reply["Location"].startswith("/login")


def test_another_projects_automaton_is_out_of_reach(team, make_user, client_for, api_for):
    version_id = add_automaton(team)
    other = make_project(rival := make_user("rival"), name="Otra")
    root = f"/projects/{other.pk}/rules"
    for pk in (version_id, 10**30):
        assert client_for(rival).get(f"{root}/automata/{pk}").status_code == 404
    body = {"automaton_id": version_id, "base_id": None}
    assert api_for(rival).put(f"/api/v1{root}/helpers", body).status_code == 404
    client_for(rival).post(f"{root}/helpers", {"automaton": version_id})
    assert not other.helpers.exists()
