"""Who may use GROBID's routes, and how much."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import exceptions, permissions
from rest_framework.request import Request

from annotation.core.accounts.rates import PerMinute
from annotation.features.grobid.models import Switch

#: Half of the web server's threads, so that people still get their pages.
MAX_AT_ONCE = 4
_WAIT_SECONDS = 2

_slots = threading.BoundedSemaphore(MAX_AT_ONCE)


class OpenOrToken(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        if request.user.is_authenticated or Switch.current().is_open:
            return True
        raise exceptions.NotAuthenticated(
            _("These routes need a token until a site admin opens them, on the GROBID page.")
        )


class PerAddress(PerMinute):
    def limit(self, request: Request) -> int:
        if request.user.is_authenticated:
            return super().limit(request)
        return Switch.current().requests_per_minute


@contextmanager
def slot() -> Iterator[None]:
    if not _slots.acquire(timeout=_WAIT_SECONDS):
        raise exceptions.Throttled(_WAIT_SECONDS, _("The server is busy."))
    try:
        yield
    finally:
        _slots.release()
