import pytest
from django.urls import reverse

from annotation.features.journals import urls
from tests.web.projects import make_project

RANKS = ["anyone signed in", "annotator", "reviewer", "manager", "admin"]
#: For each route and method, the least that a person must be.
NEEDS = {
    "journals:catalogues": {"get": "admin", "post": "admin"},
    "journals:web-search": {"get": "admin", "post": "admin"},
    "journals:catalogue": {"get": "admin", "post": "admin"},
    "journals:report": {"get": "annotator"},
    "journals:start": {"post": "manager"},
    "journals:export": {"get": "annotator"},
    "journals:links": {"get": "annotator"},
    "journals:queue": {"get": "reviewer"},
    "journals:search": {"get": "reviewer"},
    "journals:link": {"get": "annotator"},
    "journals:decide": {"post": "reviewer"},
    "journals:delete-catalogue": {"post": "admin"},
    "api:catalogues": {"get": "anyone signed in", "post": "admin"},
    "api:catalogue-files": {"post": "admin"},
    "api:journals": {"get": "anyone signed in"},
    "api:link-publications": {"post": "anyone signed in"},
    "api:web-search": {"get": "admin", "patch": "admin"},
    "api:journal-links": {"get": "annotator", "post": "manager"},
    "api:journal-link": {"get": "annotator", "put": "reviewer", "delete": "reviewer"},
    "api:journal-report": {"get": "annotator"},
    "api:journal-export": {"get": "annotator"},
    "api:catalogue": {"get": "anyone signed in", "delete": "admin"},
}
ROUTES = {f"journals:{route.name}": route for route in urls.urlpatterns} | {
    f"api:{route.name}": route for route in urls.api_routes
}


def address(name, **ids):
    return reverse(name, kwargs={key: ids[key] for key in ROUTES[name].pattern.converters})


@pytest.mark.parametrize("kind", ["journals", "api"])
def test_each_route_lets_in_those_it_is_for(
    kind, linked, make_user, site_admin, client_for, client
):
    people = [make_user("olga"), linked.ana.user, linked.rita.user, linked.marta.user, site_admin]
    clients = list(map(client_for, people))
    ids = {
        "project_id": linked.project.pk,
        "catalogue_id": linked.catalogue,
        "reference_id": linked.entries[0].pk,
    }
    for name in (name for name in NEEDS if name.startswith(kind)):
        url = address(name, **ids)
        for method, least in NEEDS[name].items():
            assert getattr(client, method)(url).status_code == (401 if kind == "api" else 302)
            for rank, each in enumerate(clients):
                status = getattr(each, method)(url).status_code
                if rank >= RANKS.index(least):
                    assert status in (200, 202, 204, 302, 400, 415), (name, method, rank)
                else:
                    assert status == (404 if rank == 0 and "/projects/" in url else 403), (
                        name,
                        method,
                        rank,
                    )


def test_huge_ids_and_odd_filters_are_no_fault(linked, site_admin, client_for):
    browser, huge = client_for(site_admin), 10**30
    odd = {
        "year": huge,
        "journal": "\0",
        "language": "\0",
        "search": "\0%",
        "skip": huge,
        "last": huge,
    }
    for name in (name for name in NEEDS if "get" in NEEDS[name]):
        for number in (huge, linked.catalogue):
            url = address(
                name, project_id=linked.project.pk, catalogue_id=number, reference_id=huge
            )
            assert browser.get(url, odd).status_code in (200, 400, 404), url


def test_another_project_s_reference_is_out_of_reach(linked):
    other = make_project(linked.marta.user)
    url = address("api:journal-link", project_id=other.pk, reference_id=linked.entries[0].pk)
    assert linked.marta.api.put(url, {"journal_id": None}).status_code == 404
