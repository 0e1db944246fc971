"""Every form acts once, however often the browser sends it."""

import re
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from datetime import timedelta
from threading import Barrier
from urllib.parse import urlsplit

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.urls import resolve
from django.utils import timezone

from annotation.base.once.models import Receipt
from annotation.core.accounts.models import Token
from tests.site.every_form import WITHOUT_EFFECT, every_form
from tests.site.test_roles_are_stated import stated
from tests.web.forms import browser_for, form_at
from tests.web.people import PASSWORD
from tests.web.statements import noting_statements

WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "?(\w+)')
ACCOUNT = {"username": "nuevo", "password1": PASSWORD, "password2": PASSWORD}


def with_same_cookies(client):
    """The browser as it is now, for a click whose reply it will not wait for."""
    twin = browser_for()
    twin.cookies = deepcopy(client.cookies)
    return twin


def send(client, url, fields):
    """The reply, and the tables that were written to."""
    for value in fields.values():
        if isinstance(value, SimpleUploadedFile):
            value.seek(0)
    with noting_statements() as statements:
        response = client.post(url, fields)
    written = {write[1] for sql in statements if (write := WRITE.match(sql))}
    return response, written - {"once_receipt", "accounts_counter"}


def test_every_form_posted_twice_has_one_effect(furnished, team, site_admin):
    acted = set()
    for client, url, fields in every_form(furnished, team, site_admin):
        route = resolve(urlsplit(url).path).view_name
        clicked, clicked_again = with_same_cookies(client), with_same_cookies(client)
        with transaction.atomic():
            first, written = send(clicked, url, fields)
            # A double click has the cookies from before the reply, and a reload those from after.
            for browser in (clicked_again, clicked) if written else ():
                again, written_again = send(browser, url, fields)
                assert written_again == set(), route
                assert (again.status_code, again.get("Location"), again.content) == (
                    first.status_code,
                    first.get("Location"),
                    first.content,
                ), route
                acted.add(route)
            transaction.set_rollback(True)
    pages = {name for name, method in stated() if method == "POST" and not name.startswith("api:")}
    assert pages - acted == WITHOUT_EFFECT


@pytest.fixture
def join_path(team):
    return urlsplit(team.marta.post("invitations", 201)["url"]).path


def at_once(clients, url, fields):
    start = Barrier(len(clients))

    def post(client, own):
        start.wait()
        try:
            return client.post(url, own)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(clients)) as pool:
        return list(pool.map(post, clients, fields))


@pytest.mark.django_db(transaction=True)
def test_clicks_at_one_moment_make_one_account_and_each_is_signed_in(team, join_path):
    client = browser_for()
    fields = form_at(client, join_path) | ACCOUNT
    clicks = [with_same_cookies(client) for _ in range(4)]
    replies = at_once(clicks, join_path, [fields] * 4)
    assert User.objects.filter(username="nuevo").count() == 1
    for click, reply in zip(clicks, replies, strict=True):
        assert click.get(reply["Location"]).context["user"].username == "nuevo"


@pytest.mark.django_db(transaction=True)
def test_of_two_people_who_take_one_name_at_one_moment_one_is_told(team):
    path = urlsplit(team.marta.post("invitations", 201, uses=5)["url"]).path
    people = [browser_for(), browser_for()]
    replies = at_once(people, path, [form_at(each, path) | ACCOUNT for each in people])
    assert sorted(reply.status_code for reply in replies) == [200, 302]


def test_a_form_that_is_shown_again_or_changed_acts_again(ana):
    client = browser_for(ana)
    fields = form_at(client, "/account/tokens")
    for name in ("one", "one", "two", "one"):
        client.post("/account/tokens", fields | {"name": name})
    client.post("/account/tokens", form_at(client, "/account/tokens") | {"name": "one"})
    assert [token.name for token in Token.objects.order_by("pk")] == ["one", "two", "one", "one"]


def test_another_file_of_the_same_name_is_no_repeat(team):
    client, url = browser_for(team.marta.user), f"/projects/{team.project.pk}/documents/add"
    fields = form_at(client, url)
    for content in (b"Vega, J. 2019.", b"Vega, J. 2019.", b"Vega, J. 2020."):
        client.post(url, fields | {"files": SimpleUploadedFile("a.txt", content)})
    stored = [document.file.read() for document in team.project.documents.order_by("pk")]
    assert stored == [b"Vega, J. 2019.", b"Vega, J. 2020."]


def test_a_form_that_was_refused_can_be_sent_again(team, make_user):
    client, url = browser_for(team.marta.user), f"/projects/{team.project.pk}/team"
    fields = form_at(client, url, f"{url}/members") | {"username": "olga"}
    assert "Nobody has that username" in client.post(f"{url}/members", fields).text
    make_user("olga")
    assert client.post(f"{url}/members", fields).status_code == 302


def test_a_reply_is_stored_unreadable_and_goes_to_no_other_browser(ana):
    client = browser_for(ana)
    fields = form_at(client, "/account/tokens") | {"name": "one"}
    secret = client.post("/account/tokens", fields).context["secret"]
    assert secret not in str(Receipt.objects.values().get())
    signed_out = with_same_cookies(client)
    del signed_out.cookies["sessionid"]
    for other in (browser_for(), signed_out):
        assert secret not in other.post("/account/tokens", fields).text


def test_a_late_repeat_is_explained_and_one_whose_first_never_answered_is_held_back(ana):
    client = browser_for(ana)
    fields = form_at(client, "/projects/new") | {"name": "Otra"}
    client.post("/projects/new", fields)
    Receipt.objects.update(updated_at=timezone.now() - timedelta(minutes=5))
    assert "had already been sent" in client.post("/projects/new", fields, follow=True).text
    Receipt.objects.update(reply="")
    assert client.post("/projects/new", fields).status_code == 409
    assert ana.memberships.count() == 1


def test_changing_the_language_on_the_answer_to_a_form_leads_to_its_page(team):
    client, url = browser_for(team.marta.user), f"/projects/{team.project.pk}/team"
    fields = form_at(client, url, f"{url}/invitations")
    assert "Copy it now" in client.post(f"{url}/invitations", fields).text
    came_from = {"Referer": f"http://testserver{url}/invitations"}
    changed = client.post("/language", fields | {"language": "es"}, headers=came_from, follow=True)
    assert (changed.status_code, changed.request["PATH_INFO"]) == (200, url)
    assert "Equipo" in changed.text
