import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from annotation.base.audit.models import Event
from annotation.base.jobs.models import Job
from tests.segmenters.variants import register_blind
from tests.training.gold import articles, make_dataset
from tests.web.people import PASSWORD
from tests.web.projects import add_references, book
from training.corpus.splits import Split


@pytest.fixture
def api(api_for, site_admin):
    return api_for(site_admin)


def logged(api, **query):
    return api.get("/api/v1/audit", query).json()["results"][::-1]


def test_it_says_who_changed_what_from_where(api, ana):
    response = api.patch(f"/api/v1/users/{ana.pk}", {"is_superuser": True, "first_name": "Ana"})
    (event,) = logged(api)
    assert (event["username"], event["by_admin"], event["address"]) == ("root", True, "127.0.0.1")
    assert (event["method"], event["path"]) == ("PATCH", f"/api/v1/users/{ana.pk}")
    assert event["request_id"] == response["X-Request-ID"]
    values = {"is_superuser": [False, True], "first_name": None}
    assert event["changes"] == [
        {
            "verb": "changed",
            "model": "auth.user",
            "id": str(ana.pk),
            "name": "ana",
            "values": values,
        }
    ]


def test_every_kind_of_action_is_logged(api, ana):
    dataset, spare, version = (
        make_dataset(articles(2, Split.TRAIN)),
        make_dataset(articles(1)),
        register_blind(),
    )
    job = Job.objects.create(kind="any", queue="cpu", status="failed")
    catalogue = {
        "name": "Latindex",
        "file": SimpleUploadedFile("a.csv", b"folio_u;tit_propio\n1;Sur\n"),
    }
    responses = [
        api.post("/api/v1/users", {"username": "new"}),
        api.post(f"/api/v1/users/{ana.pk}/password-link"),
        api.post("/api/v1/tokens", {"name": "cron"}),
        api.patch("/api/v1/grobid", {"is_open": True}),
        api.post("/api/v1/catalogues", catalogue, format="multipart"),
        api.delete(f"/api/v1/datasets/{spare.pk}"),
        api.put("/api/v1/site/model", {"version_id": version.pk}),
        api.post("/api/v1/site/model/roll-back"),
        api.post(f"/api/v1/jobs/{job.pk}/retry"),
        # Where the `train` extra is missing, it is refused.
        api.post("/api/v1/runs", {"dataset_ids": [dataset.pk], "architectures": ["crf"]}),
    ]
    done = [response.request["PATH_INFO"] for response in responses if response.status_code < 300]
    assert len(done) >= 9
    assert [event["path"] for event in logged(api)] == done
    assert logged(api, search="DELETED artículos")[0]["changes"][0]["id"] == str(spare.pk)
    assert logged(api, search="api:site-model put")[0]["parameters"] == {
        "version_id": str(version.pk)
    }
    assert logged(api, search="grobid")[0]["changes"][0]["values"]["is_open"][1] is True


def test_daily_work_refusals_and_forms_with_errors_are_left_out(team, api, client_for, site_admin):
    (entry,) = add_references(team.project, [book()])
    team.ana.save(entry, "accept")
    assert team.ana.api.post("/api/v1/users", {"username": "new"}).status_code == 403
    assert client_for(site_admin).post("/users/new", {"username": "root"}).status_code == 200
    assert logged(api) == []
    client_for(site_admin).post("/users/new", {"username": "new"})
    team.marta.api.delete(f"{team.marta.base}/references/{entry.pk}")
    assert [(event["action"], event["by_admin"]) for event in logged(api)] == [
        ("accounts:new-user", True),
        ("api:reference", False),
    ]


def test_it_holds_no_secret(team, api, client, site_admin):
    new = "otro-buen-secreto-8"
    token = api.post("/api/v1/tokens", {"name": "cron"}).json()["token"]
    reset = api.post(f"/api/v1/users/{team.ana.user.pk}/password-link").json()["url"]
    invitation = team.marta.post("invitations", 201, role="annotator", uses=2)["url"]
    api.post("/api/v1/me/password", {"old_password": PASSWORD, "new_password": new})
    client.post(invitation, {"username": "lia", "password1": new, "password2": new})
    client.post(client.get(reset).url, {"new_password1": new, "new_password2": new})
    assert Event.objects.count() == 6
    everything = str(list(Event.objects.values()))
    site_admin.refresh_from_db()
    for secret in (token, PASSWORD, new, site_admin.password, reset[-30:], invitation[-16:]):
        assert secret not in everything
    assert not re.search("[0-9a-f]{64}", everything)


def test_commands_are_logged_too(api):
    call_command("createsuperuser", username="new", email="", interactive=False, verbosity=0)
    call_command("create_token", "new", stdout=io.StringIO())
    first, second = logged(api)
    assert (first["action"], second["action"]) == ("manage:createsuperuser", "manage:create_token")
    assert first["changes"][0]["values"]["is_superuser"] == [None, True]


def test_a_route_that_records_nothing_fails_its_tests(api, monkeypatch):
    monkeypatch.setattr("annotation.base.audit.record", lambda *_: None)
    with pytest.raises(AssertionError, match=r"accounts_token.*recorded nothing"):
        api.post("/api/v1/tokens", {"name": "cron"})
