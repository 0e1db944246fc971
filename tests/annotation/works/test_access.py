from django.urls import reverse

from annotation.features.works import urls
from tests.web.projects import make_project

RANKS = ["outsider", "annotator", "reviewer", "manager", "admin"]
_READ = {"get": "annotator"}
#: For each route and method, the least that a person must be.
NEEDS = {
    "works:sources": {"get": "admin", "post": "admin"},
    "works:site-catalogues": {"post": "admin"},
    **{f"works:{name}": _READ for name in ("report", "table", "figure", "export", "groups", "work", "matches")},
    **{f"works:{name}": {"post": "reviewer"} for name in ("join", "part", "decide")},
    **{f"works:{name}": {"post": "manager"} for name in ("group", "match", "catalogues")},
    **{f"api:{name}": _READ for name in ("work", "works-export")},
    **{f"api:{name}": {"post": "reviewer"} for name in ("work-join", "work-part")},
    **{f"api:{name}": _READ | {"post": "manager"} for name in ("works", "work-matches", "work-catalogues")},
    "api:work-match": _READ | {"put": "reviewer", "delete": "reviewer"},
    "api:work-catalogue": {"delete": "manager"},
}  # fmt: skip
ROUTES = {f"works:{route.name}": route for route in urls.urlpatterns} | {
    f"api:{route.name}": route for route in urls.api_routes
}


def requests(team, **others):
    entry = team.project.entries.get(pk=team.entries[0].pk)
    ids = {"project_id": team.project.pk, "work_id": entry.membership.work_id}
    ids |= {"reference_id": entry.pk, "records_id": team.records_id} | others
    for name, methods in NEEDS.items():
        url = reverse(name, kwargs={key: ids[key] for key in ROUTES[name].pattern.converters})
        yield from ((name, url, method, least) for method, least in methods.items())


def test_each_route_lets_in_those_it_is_for(matched, make_user, site_admin, client_for):
    people = [
        make_user("olga"),
        matched.ana.user,
        matched.rita.user,
        matched.marta.user,
        site_admin,
    ]
    clients = list(map(client_for, people))
    for name, url, method, least in requests(matched):
        *refused, allowed = clients[: RANKS.index(least) + 1]
        for rank, each in enumerate(refused):
            wanted = 404 if rank == 0 and "/projects/" in url else 403
            assert getattr(each, method)(url).status_code == wanted, (name, method, rank)
        assert getattr(allowed, method)(url).status_code in (200, 202, 204, 302, 400, 415), name


def test_another_project_s_ids_and_odd_values_lead_nowhere(matched, client_for):
    browser, other = client_for(matched.marta.user), make_project(matched.marta.user)
    odd = dict.fromkeys(("search", "row", "figure", "show"), "\0%") | {"last": 10**30}
    huge = dict.fromkeys(("work_id", "reference_id", "records_id"), 10**30)
    for changed in ({"project_id": other.pk}, huge):
        for name, url, method, _least in requests(matched, **changed):
            if method == "get":
                assert browser.get(url, odd).status_code in (200, 400, 403, 404), name
            if (
                name in ("api:work", "works:work", "api:work-match", "api:work-catalogue")
                and method != "put"
            ):
                assert getattr(browser, method)(url).status_code == 404, name
