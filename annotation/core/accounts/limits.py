"""What a limited token may do: one that only reads, reaches one project, or expires.

The routes are listed by what they allow, so a new one is closed to such tokens until it is added.
"""

from fnmatch import fnmatchcase

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from annotation.core.accounts.models import Token


def only_project(user: User) -> int | None:
    """The one project that this request's token reaches, if it is so limited."""
    return getattr(user, "token_project_id", None)


def is_site_admin(user: User) -> bool:
    """A token for one project takes none of an admin's rights over the site with it."""
    return user.is_superuser and only_project(user) is None


def enforce(token: Token, request: Request) -> None:
    route = request.resolver_match
    name = route.view_name if route else ""
    if _is_among(name, settings.API_STORES_NOTHING):
        return
    is_writing = request.method not in SAFE_METHODS
    if token.read_only and is_writing:
        raise PermissionDenied(_("This token can only read."))
    # Or it could make itself a token or a password that outlasts it.
    if token.expires_at and is_writing and _is_among(name, settings.API_CREDENTIALS):
        raise PermissionDenied(_("A token that expires cannot change accounts or tokens."))
    if token.project_id and not (
        # Access to another project is refused where it always is, as if there were none.
        (route and {"project_id", "job_id"} & route.kwargs.keys())
        or (not is_writing and name in settings.API_LISTS_BY_PROJECT)
    ):
        raise PermissionDenied(_("This token is limited to one project."))


def _is_among(name: str, patterns: list[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)
