import uuid
from collections import defaultdict
from datetime import timedelta
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone
from rest_framework.test import APIClient

from annotation.core.accounts.models import Token
from tests.site.test_roles_are_stated import api_methods
from tests.site.urlconf import routes
from tests.web.people import PASSWORD
from tests.web.projects import book, make_project

COMPUTING = {name for name in settings.API_STORES_NOTHING if name.startswith("api:")}
#: They need no token.
OPEN = {"api:password-reset", "api:schema"}


def bearing(secret):
    return APIClient(headers={"Authorization": f"Token {secret}"})


@pytest.fixture
def limited(site_admin, api_for):
    """limited(**limits): a client with such a token of the site's admin."""
    api = api_for(site_admin)
    return lambda **limits: bearing(
        api.post("/api/v1/tokens", {"name": "a", **limits}).json()["token"]
    )


def let_in(client, project_id, refusals):
    """Every route and method of the API that does not give one of these statuses."""
    uuids = dict.fromkeys(("job_id", "batch_id", "group"), uuid.uuid4())
    values = defaultdict(lambda: 1, uuids, project_id=project_id)
    for name, keys, pattern in routes():
        if name.startswith("api:") and name not in OPEN:
            url = reverse(name, kwargs={key: values[key] for key in keys})
            for method in api_methods(pattern.callback):
                if getattr(client, method)(url).status_code not in refusals:
                    yield name, method


def test_a_read_only_token_reads_and_parses_and_changes_nothing(team, limited):
    api = limited(read_only=True)
    writing = {name for name, method in let_in(api, team.project.pk, [403]) if method != "get"}
    assert writing == COMPUTING
    assert api.get(f"{team.ana.base}/export").status_code == 200
    assert api.post("/api/v1/parse", {"references": [book().text]}).status_code == 200


def test_a_token_for_one_project_reaches_no_other_nor_the_site(team, limited, site_admin, api_for):
    other, api = make_project(), limited(project_id=team.project.pk)
    foreign = api_for(site_admin).post(f"/api/v1/projects/{other.pk}/documents", {"text": "a"})
    own = api.post(f"{team.ana.base}/documents", {"text": book().text}).json()["job_id"]
    assert [each["id"] for each in api.get("/api/v1/projects").json()["results"]] == [
        team.project.pk
    ]
    assert [each["id"] for each in api.get("/api/v1/jobs").json()["results"]] == [own]
    assert api.get(f"/api/v1/jobs/{foreign.json()['job_id']}").status_code == 404
    reached = {each for each in let_in(api, other.pk, [403, 404]) if each[0] not in COMPUTING}
    assert reached == {("api:me", "get"), ("api:projects", "get"), ("api:jobs", "get")}
    assert (
        team.ana.api.post("/api/v1/tokens", {"name": "a", "project_id": other.pk}).status_code
        == 400
    )


def test_a_token_that_expires_stops_working_and_cannot_outlast_itself(limited, ana):
    api = limited(expires_at=timezone.now() + timedelta(hours=1))
    assert api.post("/api/v1/projects", {"name": "Otra"}).status_code == 201
    assert api.post("/api/v1/tokens", {"name": "forever"}).status_code == 403
    assert api.post(f"/api/v1/users/{ana.pk}/password-link").status_code == 403
    Token.objects.exclude(expires_at=None).update(expires_at=timezone.now())
    refused = api.get("/api/v1/me")
    assert (refused.status_code, refused.json()["detail"]) == (401, "The token has expired.")


def test_the_page_and_the_command_make_limited_tokens(team, client_for):
    fields = {"name": "OJS", "project": team.project.pk, "days": 2, "read_only": True}
    assert "Until " in client_for(team.ana.user).post("/account/tokens", fields).text
    call_command("create_token", "ana", stdout=StringIO(), **fields)
    made = Token.objects.filter(read_only=True, project=team.project)
    assert [(each.expires_at - timezone.now()).days for each in made] == [1, 1]


@pytest.mark.parametrize(("ticked", "status"), [({}, 200), ({"revoke_tokens": "on"}, 401)])
def test_the_password_page_says_that_tokens_stay_and_offers_to_revoke_them(
    ana, client_for, api_for, ticked, status
):
    api, pages = api_for(ana), client_for(ana)
    page = pages.get("/account/password").text
    assert "tokens stay valid" in page and "Also revoke my 1 API token" in page
    new = dict.fromkeys(("new_password1", "new_password2"), "otro-buen-secreto-8")
    assert pages.post("/account/password", {"old_password": PASSWORD, **new, **ticked}).url
    assert api.get("/api/v1/me").status_code == status
