"""Which user a provider's claims stand for.

Only the issuer and the subject decide. A matching username or e-mail address proves nothing:
people choose their own, both here and at many providers.
"""

import re
from itertools import count
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.accounts.models import Identity
from annotation.core.accounts.services import create_user
from annotation.core.accounts.usernames import is_taken
from refmine.errors import RefmineError

Claims = dict[str, Any]


def identities() -> QuerySet[Identity]:
    return Identity.objects.filter(issuer=settings.OIDC_ISSUER)


@transaction.atomic
def user_for(claims: Claims) -> User:
    identity = identities().filter(subject=claims["sub"]).first()
    user = identity.user if identity else _new_user(claims)
    if not user.is_active:
        raise RefmineError(_("Your account here is inactive. Ask a site admin."))
    return user


@transaction.atomic
def connect(user: User, claims: Claims) -> None:
    """Let a signed-in user sign in through the provider from now on."""
    if identities().filter(subject=claims["sub"]).exclude(user=user).exists():
        raise RefmineError(_("That identity already belongs to another account here."))
    identity, _is_new = Identity.objects.update_or_create(
        issuer=settings.OIDC_ISSUER, user=user, defaults={"subject": claims["sub"]}
    )
    audit.record("created", identity)


def disconnect(user: User) -> None:
    if not user.has_usable_password():
        raise RefmineError(_("You have no password here, so you could not sign in again."))
    for identity in identities().filter(user=user):
        audit.record("deleted", identity)
        identity.delete()


def _new_user(claims: Claims) -> User:
    email = _text(claims, "email", 254) if _has_verified_address(claims) else ""
    domains = settings.OIDC_EMAIL_DOMAINS
    is_welcome = not domains or ("@" in email and email.rpartition("@")[2].lower() in domains)
    if not (settings.OIDC_CREATE_USERS and is_welcome):
        raise RefmineError(_("You have no account on this site. Ask a site admin for one."))
    user = create_user(
        username=_free_username(_text(claims, "preferred_username") or email),
        email=email,
        first_name=_text(claims, "given_name") or _text(claims, "name"),
        last_name=_text(claims, "family_name"),
    )
    connect(user, claims)
    return user


def _has_verified_address(claims: Claims) -> bool:
    """Microsoft Entra ID says instead whether the owner of the address's domain is verified."""
    return claims.get("email_verified", claims.get("xms_edov")) in (True, "true", "1")


def _free_username(wish: str) -> str:
    base = re.sub(r"[^\w.+-]", "", User.normalize_username(wish).partition("@")[0])[:140] or "user"
    names = (base if number == 1 else f"{base}-{number}" for number in count(1))
    return next(name for name in names if not is_taken(name))


def _text(claims: Claims, name: str, length: int = 150) -> str:
    value = claims.get(name)
    return "".join(filter(str.isprintable, value))[:length] if isinstance(value, str) else ""
