import re

import pytest
from django.contrib.auth.models import User

from annotation.core.accounts.services import new_setup_path
from tests.web.people import PASSWORD

pytestmark = pytest.mark.django_db

NEW = "otra-clave-larga-9"
NEW_TWICE = {"new_password1": NEW, "new_password2": NEW}


def admin_form(username, password=PASSWORD):
    return {"username": username, "password1": password, "password2": password}


def test_the_setup_link_creates_one_admin_and_then_stops_working(client):
    path = new_setup_path()
    assert client.post("/setup/guess", admin_form("eve")).status_code == 404
    assert "too short" in client.post(path, admin_form("root", "abc")).text
    assert client.post(path, admin_form("root")).status_code == 302
    assert client.get("/users").status_code == 200
    assert new_setup_path() is None
    User.objects.update(is_active=False)
    assert client.post(path, admin_form("eve")).status_code == 404
    assert list(User.objects.values_list("username", "is_superuser")) == [("root", True)]


def test_the_setup_link_stops_working_once_an_admin_is_made_another_way(client, make_user):
    path = new_setup_path()
    make_user("root", is_superuser=True)
    assert client.get(path).status_code == 404


def test_signing_in_leads_back_to_the_wanted_page_and_signing_out_ends_it(client, ana):
    form = client.get("/account/tokens").url
    assert "correct username" in client.post(form, {"username": "ana", "password": "no"}).text
    assert client.post(form, {"username": "ana", "password": PASSWORD}).url == "/account/tokens"
    client.post("/logout")
    assert client.get("/account/tokens").status_code == 302


def test_a_page_that_was_left_open_is_told_that_the_session_ended(client):
    response = client.post("/parse", {"text": "x"}, headers={"HX-Request": "true"})
    assert (response.status_code, "signed out" in response.json()["detail"]) == (403, True)


def test_changing_the_password_signs_out_the_other_sessions(client_for, ana):
    here, elsewhere = client_for(ana), client_for(ana)
    here.post("/account/password", {"old_password": PASSWORD, **NEW_TWICE})
    assert User.objects.get().check_password(NEW)
    assert (here.get("/account").status_code, elsewhere.get("/account").status_code) == (200, 302)


@pytest.mark.parametrize(
    ("old", "new", "status"), [(PASSWORD, NEW, 204), ("wrong", NEW, 400), (PASSWORD, "123", 400)]
)
def test_the_api_changes_a_password_by_the_same_rules(api_for, ana, old, new, status):
    response = api_for(ana).post("/api/v1/me/password", {"old_password": old, "new_password": new})
    assert response.status_code == status
    assert User.objects.get().check_password(new) == (status == 204)


@pytest.mark.parametrize("by_api", [False, True])
def test_a_mailed_link_sets_a_password_once(client, ana, settings, mailoutbox, by_api):
    settings.MAIL_ENABLED, settings.PUBLIC_URL = True, "https://references.example.org"
    route = ("/api/v1/password-reset", "application/json") if by_api else ("/password/forgot",)
    known, unknown = (
        client.post(route[0], {"email": email}, *route[1:]).status_code
        for email in (ana.email, "nobody@example.org")
    )
    assert known == unknown
    [message] = mailoutbox
    path = re.search(r"https://references\.example\.org(/\S+)", message.body)[1]
    client.post(client.get(path).url, NEW_TWICE)
    assert User.objects.get().check_password(NEW)
    assert "no longer works" in client.get(path).text


def test_without_mail_people_are_sent_to_an_admin(client, ana, mailoutbox):
    assert "Ask a site admin" in client.post("/password/forgot", {"email": ana.email}).text
    response = client.post("/api/v1/password-reset", {"email": ana.email}, "application/json")
    assert (response.status_code, mailoutbox) == (404, [])


@pytest.mark.parametrize(
    ("accepted", "words"), [("es-MX", "Iniciar sesión"), ("pt-PT", "Entrar"), ("ja", "Sign in")]
)
def test_the_browser_chooses_the_language_at_first(client, accepted, words):
    assert f"<h1>{words}</h1>" in client.get("/login", headers={"Accept-Language": accepted}).text


def test_a_chosen_language_follows_the_user_to_another_browser(client_for, api_for, ana):
    client_for(ana).post("/language", {"language": "pt-br"})
    assert "Sua conta" in client_for(ana).get("/account").text
    assert api_for(ana).patch("/api/v1/me", {"language": "es"}).json()["language"] == "es"
    client = client_for(ana)
    assert "Su cuenta" in client.get("/account").text
    assert "Your account" in client.post("/account", {"language": ""}, follow=True).text
