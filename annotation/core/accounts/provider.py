"""The institution's OpenID Connect provider. Authlib speaks the protocol."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from annotation.core.accounts.services import absolute_url
from refmine.errors import RefmineError

logger = logging.getLogger(__name__)


def authorization_url(request: HttpRequest) -> str:
    """Where to send the browser. The state, nonce and PKCE verifier stay in its session."""
    callback = absolute_url(request, reverse("accounts:oidc-callback"))
    with _talking() as client:
        return str(client.authorize_redirect(request, callback).url)


def verified_claims(request: HttpRequest) -> dict[str, Any]:
    """What the provider says of the person whom it has just sent back."""
    issuers = [settings.OIDC_ISSUER, f"{settings.OIDC_ISSUER}/"]
    expected = {
        "iss": {"essential": True, "values": issuers},
        "aud": {"essential": True, "value": settings.OIDC_CLIENT_ID},
    }
    with _talking() as client:
        token = client.authorize_access_token(request, claims_options=expected)
        if "id_token" not in token:
            raise ValueError("the answer has no ID token")
        claims = dict(token["userinfo"])
        if not isinstance(claims["sub"], str) or not 0 < len(claims["sub"]) <= 255:
            raise ValueError("the ID token has no usable subject")
        # Some providers give names and addresses only when asked.
        if "email" not in claims and "userinfo_endpoint" in client.server_metadata:
            more = client.userinfo(token=token)
            claims = {**more, **claims} if more.get("sub") == claims["sub"] else claims
        return claims


@contextmanager
def _talking() -> Iterator[Any]:
    from authlib.common.errors import AuthlibBaseError
    from joserfc.errors import JoseError

    try:
        yield _client(settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET)
    except (AuthlibBaseError, JoseError, OSError, RuntimeError, ValueError) as error:
        logger.warning("OpenID Connect failed: %s: %.300s", type(error).__name__, error)
        message = _("Signing in through %(provider)s did not work. Try again, or tell an admin.")
        raise RefmineError(message % {"provider": provider_name()}) from error


def provider_name() -> str:
    return settings.OIDC_NAME or _("your institution")


@cache
def _client(issuer: str, client_id: str, client_secret: str) -> Any:
    from authlib.integrations.django_client import OAuth

    return OAuth().register(
        "provider",
        client_id=client_id,
        client_secret=client_secret,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid profile email",
            "code_challenge_method": "S256",
            "default_timeout": 10,
        },
    )
