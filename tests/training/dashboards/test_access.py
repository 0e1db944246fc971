from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from tests.web.projects import make_project
from training.apps.dashboards.views.boards import TABS

ANYONE, MANAGERS = "anyone signed in", "the project's managers and site admins"

#: Route, method, what its address names, who may use it, and the status that they get.
ROUTES = [
    ("dashboards:home", "get", None, ANYONE, 200),
    ("dashboards:guesser", "get", None, ANYONE, 200),
    *((f"dashboards:{tab}", "get", "dataset", MANAGERS, 200) for tab in TABS),
    ("dashboards:evaluate", "post", "dataset", MANAGERS, 302),
    ("dashboards:references", "get", "evaluation", MANAGERS, 200),
    ("dashboards:review", "post", "evaluation", MANAGERS, 302),
    ("api:evaluations", "get", None, ANYONE, 200),
    ("api:evaluations", "post", None, MANAGERS, 200),
    ("api:evaluation", "get", "evaluation", MANAGERS, 200),
    ("api:evaluation-references", "get", "evaluation", MANAGERS, 200),
    ("api:evaluation-references-csv", "get", "evaluation", MANAGERS, 200),
    ("api:evaluation-review", "post", "evaluation", MANAGERS, 200),
    ("api:dashboard-table", "get", "table", MANAGERS, 200),
    ("api:styles", "get", None, ANYONE, 200),
    ("api:styles-csv", "get", None, ANYONE, 200),
    ("api:style-guess", "post", None, ANYONE, 200),
]


def test_each_role_gets_what_the_table_says(
    scored, team, site_admin, make_user, client_for, api_for
):
    outsider = make_user("olga")
    make_project(outsider)
    dataset, project = scored.dataset.pk, team.project.pk
    arguments = {
        "dataset": [dataset],
        "evaluation": [scored.careless.pk],
        "table": [dataset, "scores"],
    }
    body = {"project": project, "project_id": project, "positions": [0], "references": ["Vega, J."]}
    body |= {"dataset_id": dataset, "model_id": scored.careless.version_id}
    for user in (site_admin, team.marta.user, team.rita.user, team.ana.user, outsider, None):
        pages, api = (client_for(user), api_for(user)) if user else (Client(), APIClient())
        for route, method, named, who, allowed in ROUTES:
            is_api = route.startswith("api:")
            send = getattr(api if is_api else pages, method)
            response = send(
                reverse(route, args=arguments.get(named)), body if method == "post" else None
            )
            if user is None:
                assert response.status_code == 401 if is_api else response.url.startswith("/login")
            else:
                may = who == ANYONE or user in (site_admin, team.marta.user)
                assert response.status_code == (allowed if may else 404), (route, user)


def test_lists_show_nothing_of_other_projects(scored, team, make_user, client_for, api_for):
    outsider = make_user("olga")
    make_project(outsider)
    assert "andina" in client_for(team.marta.user).get("/dashboards").text
    assert "andina" not in client_for(outsider).get("/dashboards").text
    assert api_for(outsider).get("/api/v1/evaluations").json()["results"] == []


def test_another_projects_model_stays_hidden_on_ones_own_test_set(
    scored, team, site_admin, client_for
):
    secret = scored.add("secret-model", project=make_project())
    url = f"/dashboards/{scored.dataset.pk}"
    table = f"/api/v1/dashboards/{scored.dataset.pk}/scores.csv?model={secret.version_id}"
    for address in (url, f"{url}/versions", table, "/api/v1/evaluations"):
        assert "secret-model" in client_for(site_admin).get(address).text
        assert "secret-model" not in client_for(team.marta.user).get(address).text
    assert team.marta.api.get(f"/api/v1/evaluations/{secret.pk}").status_code == 404


def test_references_go_only_to_a_project_that_the_sender_manages(scored, team):
    url = f"/api/v1/evaluations/{scored.careless.pk}/review"
    for project, status in (
        (make_project(), 404),
        (make_project(reviewers=[team.marta.user]), 403),
    ):
        assert (
            team.marta.api.post(url, {"project_id": project.pk, "positions": [0]}).status_code
            == status
        )
        assert not project.entries.exists()
