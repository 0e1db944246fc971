"""TLS, cross-site requests, proxies and the limits on requests."""

import uuid
from collections import defaultdict

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from annotation.core.accounts import rates
from tests.site.urlconf import routes
from tests.web.processes import run_refmine

pytestmark = pytest.mark.django_db

PUBLIC = "https://references.example.org"


def test_the_deployment_checks_are_clean_behind_tls(tmp_path):
    checked = run_refmine(tmp_path, "manage", "check", "--deploy", REFMINE_PUBLIC_URL=PUBLIC)
    assert (checked.returncode, checked.stderr) == (0, "")
    assert checked.stdout.strip() == "System check identified no issues (0 silenced)."


@pytest.mark.parametrize(
    ("name", "value"),
    [("REFMINE_API_REQUESTS_PER_MINUTE", "many"), ("REFMINE_OIDC_ISSUER", "http://login.invalid")],
)
def test_a_wrong_setting_is_named(tmp_path, name, value):
    checked = run_refmine(tmp_path, "manage", "check", **{name: value})
    assert checked.returncode == 1
    assert f"{name} must" in checked.stderr
    assert "Traceback" not in checked.stderr


def test_no_route_takes_a_change_from_another_site(client_for, site_admin):
    client = client_for(site_admin)
    client.handler.enforce_csrf_checks = True
    uuids = dict.fromkeys(("job_id", "batch_id", "group", "acceptance_id"), uuid.uuid4())
    values = defaultdict(lambda: 1, uuids)
    accepted = set()
    for name, keys, _view in routes():
        response = client.post(reverse(name, kwargs={key: values[key] for key in keys}))
        is_refused = "CSRF" in response.text or "Reload the page" in response.text
        # GROBID's routes ignore the session, so they answer as to a stranger.
        if not is_refused and response.status_code not in (401, 405):
            accepted.add(name)
    assert accepted == {"api:password-reset"}  # It, too, ignores the session.


def test_a_token_from_our_page_is_not_enough_with_another_origin(client_for, ana):
    client = client_for(ana)
    client.handler.enforce_csrf_checks = True
    form = {"name": "x", "csrfmiddlewaretoken": str(client.get("/account").context["csrf_token"])}
    assert (
        client.post("/account/tokens", form, HTTP_ORIGIN="http://other.invalid").status_code == 403
    )
    assert client.post("/account/tokens", form, HTTP_ORIGIN="http://testserver").status_code == 200


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.9, 192.0.2.1", "192.0.2.1"),
        (2, "192.0.2.9, 2001:db8::1, 192.0.2.1", "2001:db8::1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "<b>", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_say_who_the_client_is(settings, proxies, forwarded, address):
    settings.PROXY_COUNT = proxies
    response = Client().get("/login", headers={"X-Forwarded-For": forwarded})
    assert response.wsgi_request.META["REMOTE_ADDR"] == address


def test_a_user_over_the_rate_waits_for_the_next_minute_and_others_do_not(
    settings, rate_clock, api_for, ana, site_admin
):
    settings.API_REQUESTS_PER_MINUTE = 3
    assert [api_for(ana).get("/api/v1/me").status_code for _ in range(4)] == [200, 200, 200, 429]
    assert api_for(ana).get("/api/v1/me")["Retry-After"] == "15"
    assert api_for(site_admin).get("/api/v1/me").status_code == 200
    rate_clock.now += 15
    assert api_for(ana).get("/api/v1/me").status_code == 200


@pytest.mark.parametrize("limit", [10, 1000])
def test_the_rate_holds_across_processes(rate_clock, limit):
    processes = [rates.Meter() for _ in range(4)]
    allowed = sum(meter.allows("ana", limit) for _ in range(limit) for meter in processes)
    assert limit <= allowed <= limit + 4 * (limit // 50)


def test_ordinary_work_is_never_throttled_and_hardly_touches_the_database(rate_clock):
    from refmine.site.settings import API_REQUESTS_PER_MINUTE as default

    meter = rates.Meter()
    with CaptureQueriesContext(connection) as queries:
        assert all(meter.allows(f"annotator {n}", default) for n in range(50) for _ in range(90))
    assert len(queries) == 0
    assert all(meter.allows("program", default) for _ in range(1000))


def test_bodies_over_the_size_limits_are_refused(settings, api_for, ana):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE, settings.MAX_UPLOAD_SIZE = 2**20, 2 * 2**20
    for encoding, megabytes in (("json", 1), ("multipart", 2)):
        response = api_for(ana).post("/api/v1/batches", {"x": "a" * megabytes * 2**20}, encoding)
        assert response.status_code == 413
        assert f"{megabytes} MB" in response.json()["detail"]
