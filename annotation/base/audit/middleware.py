"""Store what a request's services recorded, unless its route is listed as daily work."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import Resolver404, resolve
from django.utils.encoding import escape_uri_path
from rest_framework.exceptions import APIException

from annotation.base.audit.changes import collecting
from annotation.base.audit.models import Event
from annotation.base.logs import Handler, current_fields, without_secrets

#: A body may hold anything, so only these keys are kept, and only with an id or a keyword.
_KEPT_KEYS = re.compile(r"action|dataset|project|promotion|role|status|version|[a-z_]{1,30}_id")
_KEPT_VALUES = re.compile(r"[0-9]{1,19}|[a-z_-]{1,20}")
_MAX_PARAMETERS = 10
_RECORDED = "refmine.recorded"


def audit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if not is_audited(request):
            return get_response(request)
        with collecting() as changes:
            response = get_response(request)
        if changes and response.status_code < 400:
            store_event(request, changes, _parameters(request, response))
            request.META[_RECORDED] = True
        return response

    return middleware


def has_recorded(request: HttpRequest) -> bool:
    return _RECORDED in request.META


def store_event(request: HttpRequest, changes: list[Any], parameters: dict[str, str]) -> None:
    Event.store(
        changes,
        username=request.user.get_username(),
        user_id=request.user.pk,
        by_admin=request.user.is_superuser,
        address=request.META.get("REMOTE_ADDR", "")[:50],
        request_id=current_fields().get("request_id", ""),
        action=request.resolver_match.view_name if request.resolver_match else "",
        method=request.method,
        path=without_secrets(escape_uri_path(request.path))[:255],
        parameters=parameters,
    )


def is_audited(request: HttpRequest) -> bool:
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return False
    try:
        return request.method == "DELETE" or not _is_daily_work(
            resolve(request.path_info).view_name
        )
    except Resolver404:
        return False


@cache
def _is_daily_work(route: str) -> bool:
    return any(fnmatchcase(route, pattern) for pattern in settings.AUDIT_DAILY_WORK)


def _parameters(request: HttpRequest, response: Any) -> dict[str, str]:
    api_request = getattr(response, "renderer_context", {}).get("request")
    try:
        body = api_request.data if api_request else request.POST
    except APIException:
        return {}  # The view had no use for the body, and it cannot be read.
    pairs = body.items() if isinstance(body, Mapping) else ()
    kept = [
        (key, str(value))
        for key, value in pairs
        if _KEPT_KEYS.fullmatch(key) and _KEPT_VALUES.fullmatch(str(value))
    ]
    return dict(kept[:_MAX_PARAMETERS])
