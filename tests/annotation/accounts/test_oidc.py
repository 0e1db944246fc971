"""Against a provider that runs on loopback for these tests."""

import socket
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from annotation.base.audit.models import Event
from annotation.core.accounts import provider
from tests.web.browser import sign_in as sign_in_with_password

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread(require_nonce=True) as server:
        # The mock would otherwise insist on TLS.
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture(autouse=True)
def configured(settings, issuer, db):
    settings.OIDC_ISSUER, settings.OIDC_NAME = issuer, "Universidad del Sur"
    settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = "refmine", "client-secret"
    provider._client.cache_clear()


def authorize(url, subject, **claims):
    """The person signs in at the provider, which gives the address to go back to."""
    requests.put(f"{url.partition('/oauth2')[0]}/users/{subject}", json=claims).raise_for_status()
    return requests.post(url, {"sub": subject}, allow_redirects=False).headers["Location"]


def sign_in(subject, **claims):
    """Who is then signed in, and the page that they see."""
    client = Client()
    page = client.get(authorize(client.get("/oidc/start").url, subject, **claims), follow=True)
    return get_user(client), page.text


def connect(client, subject):
    return client.get(authorize(client.post("/oidc/connect").context["url"], subject), follow=True)


def test_a_newcomer_gets_an_account_and_keeps_it_when_their_details_change():
    claims = {"email": "lia@sur.example", "email_verified": True, "given_name": "Lía"}
    user, _page = sign_in("17", is_superuser=True, **claims)
    assert (user.username, user.email, user.first_name) == ("lia", "lia@sur.example", "Lía")
    assert not user.is_superuser and not user.has_usable_password()
    assert sign_in("17", preferred_username="other", email="new@sur.example")[0] == user
    assert Event.objects.get().changes[0]["name"] == "lia"


@pytest.mark.parametrize("verified", [True, False, "false"])
def test_a_matching_username_or_address_takes_over_no_account(site_admin, verified):
    user, _page = sign_in(
        "18", preferred_username="ROOT", email=site_admin.email, email_verified=verified
    )
    assert (user.username, user.is_superuser) == ("ROOT-2", False)
    assert user.email == (site_admin.email if verified is True else "")


@pytest.mark.parametrize(
    ("claims", "is_welcome"),
    [
        ({"xms_edov": True}, True),
        ({"xms_edov": "1"}, True),
        ({"xms_edov": False}, False),
        ({"xms_edov": "0"}, False),
        ({"xms_edov": True, "email_verified": False}, False),
    ],
)
def test_entra_id_vouches_for_an_address_by_its_domain(settings, claims, is_welcome):
    settings.OIDC_EMAIL_DOMAINS = ["sur.example"]
    user, _page = sign_in("23", email="lia@sur.example", **claims)
    assert getattr(user, "email", None) == ("lia@sur.example" if is_welcome else None)


def test_the_same_subject_at_another_provider_is_someone_else():
    user, _page = sign_in("19")
    user.identities.update(issuer="https://former.invalid")
    assert sign_in("19")[0] != user


def test_an_inactive_user_stays_out():
    sign_in("20")
    User.objects.update(is_active=False)
    user, page = sign_in("20")
    assert user.is_anonymous
    assert "inactive" in page


def test_new_accounts_can_be_kept_to_verified_domains_or_refused(settings):
    settings.OIDC_EMAIL_DOMAINS = ["sur.example"]
    assert sign_in("21", email="a@sur.example")[0].is_anonymous
    assert sign_in("21", email="a@nosur.example", email_verified=True)[0].is_anonymous
    assert sign_in("21", email="a@sur.example", email_verified=True)[0].is_authenticated
    settings.OIDC_CREATE_USERS = False
    assert "no account" in sign_in("22", email="b@sur.example", email_verified=True)[1]
    assert sign_in("21")[0].is_authenticated


def test_an_answer_works_once_and_only_in_the_browser_that_asked():
    asker, other = Client(), Client()
    url = asker.get("/oidc/start").url
    assert {"state", "nonce", "code_challenge"} <= set(parse_qs(urlsplit(url).query))
    back = authorize(url, "23")
    other.get("/oidc/start")
    assert "did not work" in other.get(back, follow=True).text
    asker.get(back)
    assert get_user(asker).is_authenticated
    asker.post("/logout")
    assert "did not work" in asker.get(back, follow=True).text


@pytest.mark.parametrize(
    "claim",
    [{"aud": "another-client"}, {"iss": "https://other.invalid"}, {"exp": 1}, {"nonce": "old"}],
    ids=str,
)
def test_a_token_that_is_not_for_us_is_refused(claim):
    user, page = sign_in("24", **claim)
    assert user.is_anonymous
    assert "did not work" in page


def test_a_token_signed_with_another_key_is_refused(monkeypatch):
    from joserfc.jwk import RSAKey

    keys = {"keys": [RSAKey.generate_key(auto_kid=True).as_dict(private=False)]}
    monkeypatch.setattr(
        "authlib.integrations.base_client.OpenIDMixin.fetch_jwk_set", lambda *_, **__: keys
    )
    assert sign_in("25")[0].is_anonymous


def test_a_refusal_or_a_provider_that_is_down_is_explained(client, settings):
    assert "did not work" in client.get("/oidc/callback?error=access_denied", follow=True).text
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.OIDC_ISSUER = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        assert "did not work" in client.get("/oidc/start", follow=True).text


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/parse?a=1", "/parse?a=1"), ("//other.invalid", "/")]
)
def test_it_returns_to_the_page_that_was_wanted_if_that_is_ours(client, wanted, reached):
    assert (
        client.get(authorize(client.get("/oidc/start", {"next": wanted}).url, "26")).url == reached
    )


def test_only_the_button_connects_an_account_and_never_to_anothers_identity(client_for, ana):
    client = client_for(ana)
    assert client.get("/oidc/start").url == "/"
    assert client.get("/oidc/connect").status_code == 405
    owner, _page = sign_in("27")
    assert "already belongs" in connect(client, "27").text
    assert (sign_in("27")[0], ana.identities.count()) == (owner, 0)


def test_disconnecting_needs_another_way_in(client_for, ana):
    connect(client_for(ana), "28")
    newcomer, _page = sign_in("29")
    for user in (ana, newcomer):
        client_for(user).post("/oidc/connect", {"disconnect": ""})
    assert (ana.identities.count(), newcomer.identities.count()) == (0, 1)


def test_in_a_browser_a_user_connects_and_then_needs_no_password(
    live_server, ana, page, issuer, check_accessibility
):
    # The mock's own form loads styles from elsewhere, so this one stands in for it.
    form = '<form method="post"><button name="sub" value="30">Authorize</button></form>'
    page.route(
        f"{issuer}/oauth2/authorize*",
        lambda route: (
            route.fulfill(body=form, content_type="text/html")
            if route.request.method == "GET"
            else route.continue_()
        ),
    )
    sign_in_with_password(page, live_server.url, "ana")
    page.goto(f"{live_server.url}/account")
    page.get_by_role("button", name="Connect").click()
    page.get_by_role("button", name="Authorize").click()
    page.get_by_text("You can sign in through Universidad del Sur").wait_for()
    page.context.clear_cookies()
    page.goto(f"{live_server.url}/login")
    check_accessibility(page)
    page.get_by_role("link", name="Sign in through Universidad del Sur").wait_for()
    assert sign_in("30")[0] == ana
