"""The cast, and clients that act as them."""

from types import SimpleNamespace

import pytest

pytest_plugins = ["tests.web.projects"]

PASSWORD = "un-buen-secreto-7"


@pytest.fixture
def make_user(django_user_model):
    def make(username, **fields):
        email = f"{username}@example.org"
        return django_user_model.objects.create_user(username, email, PASSWORD, **fields)

    return make


@pytest.fixture
def site_admin(make_user):
    return make_user("root", is_superuser=True)


@pytest.fixture
def ana(make_user):
    return make_user("ana")


@pytest.fixture
def client_for(db):
    """client_for(user): a client for pages, signed in."""
    from django.test import Client

    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def api_for(db):
    """api_for(user): a JSON client that sends a real token of the user's."""
    from rest_framework.test import APIClient

    from annotation.core.accounts.services import create_token

    def with_token(user):
        return APIClient(headers={"Authorization": f"Token {create_token(user, 'tests')[1]}"})

    return with_token


@pytest.fixture
def rate_clock(monkeypatch):
    """Rate limits start from nothing, and their time stands at `now`: 45 s past a minute."""
    from annotation.core.accounts import rates

    clock = SimpleNamespace(now=45, time=lambda: clock.now)
    monkeypatch.setattr(rates, "time", clock)
    monkeypatch.setattr(rates.PerMinute, "meter", rates.Meter())
    return clock
