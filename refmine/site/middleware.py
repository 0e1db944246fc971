"""Guards that every request and response passes."""

import ipaddress
from contextlib import suppress
from pathlib import PurePosixPath

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import is_valid_path
from django.utils.encoding import escape_uri_path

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


def back_to_a_page(get_response: Handler) -> Handler:
    """Send a browser that opens a form's own address to the nearest page above it.

    It is left there by a form that answers with a page, and opens it on a change of language.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.status_code != 405 or request.method != "GET":
            return response
        is_browser = "Referer" in request.headers or "html" in request.headers.get("Accept", "")
        if not is_browser or request.path.startswith("/api/"):
            return response
        above = map(str, PurePosixPath(request.path).parents)
        return HttpResponseRedirect(escape_uri_path(next(filter(is_valid_path, above))))

    return middleware
