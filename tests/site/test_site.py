import pytest
from django.core.management import call_command

from annotation.features.parsing import views

pytestmark = pytest.mark.django_db


def test_the_migrations_match_the_models():
    call_command("makemigrations", "--check", "--dry-run", verbosity=0)


def test_the_schema_is_valid_openapi_without_warnings(client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "schema.yml")
    schema = client.get("/api/v1/schema").json()
    assert schema["openapi"].startswith("3.")
    assert "post" in schema["paths"]["/api/v1/parse"]
    assert not [path for path in schema["paths"] if path.endswith("/")]


@pytest.mark.parametrize("path", ["/login", "/api/v1/docs", "/nowhere"])
def test_pages_carry_a_strict_content_security_policy(client, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_an_unknown_address_is_a_page_for_people_and_json_for_programs(client):
    page, api = client.get("/nowhere"), client.get("/api/v1/nowhere")
    assert (page.status_code, api.status_code) == (404, 404)
    assert "<h1>Not found</h1>" in page.text
    assert "nothing at this address" in api.json()["detail"]


def test_a_fault_shows_a_page_that_gives_nothing_away(client_for, ana, monkeypatch):
    monkeypatch.setattr(views, "PasteOrFileForm", None)
    client = client_for(ana)
    client.raise_request_exception = False
    response = client.get("/parse")
    assert response.status_code == 500
    assert "Something went wrong" in response.text
    assert "NoneType" not in response.text


def test_a_form_from_another_site_is_refused(client_for, ana):
    client = client_for(ana)
    client.handler.enforce_csrf_checks = True
    assert "The form has expired" in client.post("/account/tokens", {"name": "x"}).text
    assert client.post("/api/v1/tokens", {"name": "x"}, "application/json").status_code == 403
    assert not ana.tokens.exists()


def test_lists_are_paged(api_for, site_admin, django_user_model):
    django_user_model.objects.bulk_create(django_user_model(username=f"u{n}") for n in range(60))
    api = api_for(site_admin)
    first = api.get("/api/v1/users").json()
    assert (first["count"], len(first["results"])) == (61, 50)
    assert len(api.get(first["next"]).json()["results"]) == 11
    assert len(api.get("/api/v1/users?page_size=5").json()["results"]) == 5
