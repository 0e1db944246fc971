from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client

from annotation.core.accounts import attempts, services
from annotation.core.accounts.models import Counter
from tests.web.people import PASSWORD


@pytest.fixture(autouse=True)
def behind_a_proxy(settings, ana):
    settings.SIGN_IN_ATTEMPTS, settings.PROXY_COUNT = 2, 1


def sign_in(address, password=PASSWORD, username="ana", browser=None):
    form = {"username": username, "password": password}
    return (browser or Client()).post("/login", form, headers={"X-Forwarded-For": address})


def guess(address, times=2, **who):
    assert {sign_in(address, "wrong", **who).status_code for _ in range(times)} == {200}


def test_after_too_many_guesses_even_the_right_password_waits():
    guess("192.0.2.1")
    refusal = sign_in("192.0.2.1")
    assert refusal.status_code == 429
    assert "Try again in 15 minutes" in refusal.text
    Counter.objects.update(ends_at=F("ends_at") - timedelta(minutes=15))
    assert sign_in("192.0.2.1").status_code == 302


def test_guesses_keep_out_neither_the_owner_elsewhere_nor_others_at_that_address(site_admin):
    guess("192.0.2.1")
    for _ in range(2 * attempts.ADDRESSES):
        sign_in("192.0.2.1", "wrong")
    assert sign_in("192.0.2.2").status_code == 302
    assert sign_in("192.0.2.1", username="root").status_code == 302


@pytest.mark.parametrize(
    ("first", "second", "username"),
    [
        ("192.0.2.1", "192.0.2.7, 192.0.2.1", "ana"),
        ("2001:db8::1", "2001:db8::2", "ana"),
        ("192.0.2.1", "192.0.2.1", " ａna"),
    ],
)
def test_a_disguise_earns_no_more_guesses(first, second, username):
    guess(first)
    assert sign_in(second, username=username).status_code == 429


def test_an_unknown_name_is_treated_like_a_known_one():
    guess("192.0.2.1", username="nobody")
    assert sign_in("192.0.2.1", username="nobody").status_code == 429


def test_guesses_from_many_addresses_stop_all_but_the_owners_browser(site_admin):
    own, anothers = Client(), Client()
    for browser, username in ((own, "ana"), (anothers, "root")):
        sign_in("192.0.2.0", username=username, browser=browser)
        browser.post("/logout")
    for number in range(attempts.ADDRESSES):
        guess(f"192.0.2.{number}")
    assert sign_in("192.0.2.99", browser=anothers).status_code == 429
    assert sign_in("192.0.2.0", browser=own).status_code == 302


def test_signing_in_often_is_no_guessing():
    for _ in range(2 * attempts.ADDRESSES + 1):
        assert sign_in("192.0.2.1").status_code == 302


def test_a_token_or_a_session_is_no_way_to_guess_the_password(api_for, client_for, ana):
    api, new = api_for(ana), "otro-buen-secreto-8"
    for _ in range(2):
        api.post("/api/v1/me/password", {"old_password": "wrong", "new_password": new})
    assert (
        "Too many"
        in api.post("/api/v1/me/password", {"old_password": PASSWORD, "new_password": new}).text
    )
    form = {"old_password": PASSWORD, "new_password1": new, "new_password2": new}
    assert "Too many" in client_for(ana).post("/account/password", form).text


def test_nobody_can_be_flooded_with_password_links(settings, mailoutbox, client):
    settings.MAIL_ENABLED, settings.PUBLIC_URL = True, "http://testserver"
    for _ in range(services.MAILS_AN_HOUR + 2):
        assert client.post("/password/forgot", {"email": "ana@example.org"}).status_code == 302
    assert len(mailoutbox) == services.MAILS_AN_HOUR
