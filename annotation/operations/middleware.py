"""Give each request an id, a line in the log and a place in the metrics."""

import logging
import re
import time
import uuid

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import resolve

from annotation.base.logs import Handler, log_context
from annotation.operations import metrics

logger = logging.getLogger("refmine.requests")

_PROBES = ("/healthz", "/readyz", "/metrics")
_REQUEST_ID = re.compile(r"[A-Za-z0-9_.-]{8,64}")


def answer_probes(get_response: Handler) -> Handler:
    """Monitors call a machine by its own address, without TLS, so they skip those checks."""

    def middleware(request: HttpRequest) -> HttpResponse:
        is_probe = request.path_info in _PROBES
        return (resolve(request.path_info).func if is_probe else get_response)(request)

    return middleware


def observe(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "")
        request_id = given if _REQUEST_ID.fullmatch(given) else uuid.uuid4().hex
        started = time.perf_counter()
        with log_context(request_id=request_id):
            response = get_response(request)
            _report(request, response.status_code, time.perf_counter() - started)
        response["X-Request-ID"] = request_id
        return response

    return middleware


def _report(request: HttpRequest, status: int, seconds: float) -> None:
    route = request.resolver_match.view_name if request.resolver_match else "none"
    if settings.METRICS_TOKEN:
        metrics.count_request(route, request.method or "", status, seconds)
    if logger.isEnabledFor(logging.INFO):
        fields = {
            "method": request.method,
            "path": request.path,
            "route": route,
            "status": status,
            "milliseconds": round(1000 * seconds, 1),
            "address": request.META.get("REMOTE_ADDR"),
            # After a fault, looking the user up may be the very thing that fails.
            "user_id": request.user.pk if status < 500 and hasattr(request, "user") else None,
        }
        logger.info("%s %s %s", request.method, request.path, status, extra={"fields": fields})
