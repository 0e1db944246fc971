"""Every request that changes something is logged, unless its route is listed as daily work."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import Resolver404, resolve
from rest_framework.exceptions import APIException

from annotation.base.audit.trail import Trail, following
from annotation.base.jobs.attempts import storable
from annotation.base.logs import Handler, current_fields, without_secrets

#: A body may hold anything, so only these keys are kept, and only with an id or a keyword.
_KEPT_KEYS = re.compile(r"action|dataset|project|promotion|role|status|version|[a-z_]{1,30}_id")
_KEPT_VALUES = re.compile(r"[0-9]{1,19}|[a-z_-]{1,20}")
_MAX_PARAMETERS = 10


def audit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method in ("GET", "HEAD", "OPTIONS") or _is_daily_work(request):
            return get_response(request)
        with following() as trail:
            response = get_response(request)
        if trail.acted and response.status_code < 400:
            record_request(trail, request, _parameters(request, response))
        return response

    return middleware


def record_request(trail: Trail, request: HttpRequest, parameters: dict[str, str]) -> None:
    trail.record(
        username=request.user.get_username(),
        user_id=request.user.pk,
        by_admin=request.user.is_superuser,
        address=request.META.get("REMOTE_ADDR", "")[:50],
        request_id=current_fields().get("request_id", ""),
        action=request.resolver_match.view_name if request.resolver_match else "",
        method=request.method,
        path=storable(without_secrets(request.path))[:255],
        parameters=parameters,
    )


def _is_daily_work(request: HttpRequest) -> bool:
    try:
        return request.method != "DELETE" and _is_listed(resolve(request.path_info).view_name)
    except Resolver404:
        return True


@cache
def _is_listed(route: str) -> bool:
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
