"""Limits on guessing passwords, which must not become a way to keep their owners out.

Nothing is counted by address alone, since a whole campus may share one. A browser that has signed
in to an account before carries a cookie, and only its own failures count against it.
"""

import logging
import math
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils.translation import ngettext

from annotation.core.accounts import counters
from annotation.core.accounts.models import digest_of

logger = logging.getLogger(__name__)

PERIOD = timedelta(minutes=15)
#: It takes the failures of this many addresses to close an account to unknown browsers.
ADDRESSES = 10
TOO_MANY = "too_many_attempts"

_COOKIE = "known_browser"
_REMEMBERED = timedelta(days=365)


@contextmanager
def password_attempt(request: HttpRequest, username: str) -> Iterator[None]:
    """Check a password inside this, and raise if it is wrong.

    The attempt is counted beforehand, or guesses sent together would all get through.
    """
    browser = request.get_signed_cookie(_COOKIE, None, _salt(username), _REMEMBERED)
    own = f"password {browser or counters.network_of(request)} {username}"
    account = f"account {username}"
    _spend(own, settings.SIGN_IN_ATTEMPTS)
    if not browser:
        _spend(account, ADDRESSES * settings.SIGN_IN_ATTEMPTS)
    yield
    counters.clear(own)
    if not browser:
        counters.add(account, PERIOD, -1)


def remember_browser(response: HttpResponse, username: str) -> None:
    response.set_signed_cookie(
        _COOKIE,
        secrets.token_hex(16),
        _salt(username),
        max_age=_REMEMBERED,
        httponly=True,
        samesite="Lax",
        secure=settings.SESSION_COOKIE_SECURE,
    )


def _salt(username: str) -> str:
    return digest_of(username)


def _spend(key: str, limit: int) -> None:
    count = counters.add(key, PERIOD)
    if not limit or count.total <= limit:
        return
    if count.total == limit + 1:
        logger.warning("Too many wrong passwords: further attempts are refused for a while")
    minutes = math.ceil(count.seconds_left / 60)
    message = ngettext(
        "Too many wrong passwords. Try again in %(minutes)s minute.",
        "Too many wrong passwords. Try again in %(minutes)s minutes.",
        minutes,
    )
    raise ValidationError(message, TOO_MANY, {"minutes": minutes})
