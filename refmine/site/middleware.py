"""Guards that every request and response passes."""

import ipaddress
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from annotation.base.logs import Handler
from refmine.site.error_pages import too_large

CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def client_address(get_response: Handler) -> Handler:
    """Behind proxies, put the client's own address in REMOTE_ADDR.

    Each proxy adds one address to X-Forwarded-For. Any before those are the client's invention.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if settings.PROXY_COUNT:
            forwarded = request.headers.get("X-Forwarded-For", "").split(",")
            with suppress(IndexError, ValueError):
                address = ipaddress.ip_address(forwarded[-settings.PROXY_COUNT].strip())
                request.META["REMOTE_ADDR"] = str(address)
        return get_response(request)

    return middleware


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        return response

    return middleware


def limit_request_size(get_response: Handler) -> Handler:
    """Refuse a body by its stated length, before anything reads it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        is_upload = request.content_type == "multipart/form-data"
        limit = settings.MAX_UPLOAD_SIZE if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > limit:
            return too_large(request, limit)
        return get_response(request)

    return middleware
