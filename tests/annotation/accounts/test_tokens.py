import re

import pytest
from django.core.management import CommandError, call_command

from annotation.core.accounts.models import Token
from annotation.core.accounts.services import create_token, update_user

pytestmark = pytest.mark.django_db


def who(client, secret):
    return client.get("/api/v1/me", headers={"Authorization": f"Token {secret}"})


def test_a_token_is_shown_once_stored_hashed_and_revocable(client, client_for, ana):
    pages = client_for(ana)
    [secret] = re.findall(r"rm_\w{48}", pages.post("/account/tokens", {"name": "OJS"}).text)
    assert secret not in pages.get("/account/tokens").text
    assert secret not in str(list(Token.objects.values()))
    assert who(client, secret).json()["username"] == "ana"
    assert Token.objects.get().last_used_at
    pages.post(f"/account/tokens/{Token.objects.get().pk}/revoke")
    assert who(client, secret).status_code == 401


def test_the_api_manages_tokens_alike(client, api_for, ana):
    api = api_for(ana)
    created = api.post("/api/v1/tokens", {"name": "OJS"}).json()
    listed = api.get("/api/v1/tokens").json()["results"][0]
    assert listed | {"token": created["token"]} == created
    assert "token" not in listed
    assert who(client, created["token"]).status_code == 200
    assert api.delete(f"/api/v1/tokens/{created['id']}").status_code == 204
    assert who(client, created["token"]).status_code == 401


def test_nobody_sees_or_revokes_the_token_of_another(client_for, api_for, ana, site_admin):
    token, _ = create_token(ana, "OJS")
    api = api_for(site_admin)
    assert "OJS" not in api.get("/api/v1/tokens").text
    assert api.delete(f"/api/v1/tokens/{token.pk}").status_code == 404
    assert client_for(site_admin).post(f"/account/tokens/{token.pk}/revoke").status_code == 404


def test_the_tokens_and_sessions_of_an_inactive_user_stop_working(client, client_for, ana):
    pages, (_, secret) = client_for(ana), create_token(ana, "OJS")
    update_user(ana, is_active=False)
    assert (who(client, secret).status_code, pages.get("/account").status_code) == (401, 302)


@pytest.mark.parametrize("secret", ["", "wrong", "two words", "ñandú"])
def test_a_bad_token_is_refused(client, secret):
    assert who(client, secret).status_code == 401


def test_the_command_names_a_user_that_does_not_exist():
    with pytest.raises(CommandError, match="no user named nadie"):
        call_command("create_token", "nadie")
