"""Answer a repeated form with the first one's reply, and leave its view alone."""

import time
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base.audit.middleware import has_recorded
from annotation.base.logs import Handler
from annotation.base.once.submissions import TOKEN_FIELD, Submission

#: How long a repeat waits for the first sending's reply.
PATIENCE = timedelta(seconds=60)
#: A repeat this soon is a double click, which needs no explanation.
DOUBLE_CLICK = timedelta(seconds=5)
_POLL_SECONDS = 0.05
_CLAIMED = "refmine.submission"


class ActOnce:
    """It stands outside the middleware that sets cookies, for they are part of the reply."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if submission := request.META.get(_CLAIMED):
            if _has_acted(request, response):
                submission.keep(response)
            else:
                submission.release()
        return response

    def process_view(self, request: HttpRequest, view: Any, *_route: Any) -> HttpResponse | None:
        # The API is exempt from the CSRF middleware, and reads its own bodies.
        is_page = request.method == "POST" and not getattr(view, "csrf_exempt", False)
        if not (is_page and request.POST.get(TOKEN_FIELD)):
            return None
        submission = Submission(request)
        while not submission.claim():
            while receipt := submission.receipt():
                age = timezone.now() - receipt.updated_at
                if receipt.reply:
                    return _repeated(request, submission.reply_in(receipt), age)
                if age > PATIENCE:
                    return _unanswered(request)
                time.sleep(_POLL_SECONDS)
        request.META[_CLAIMED] = submission
        return None


def _has_acted(request: HttpRequest, response: HttpResponse) -> bool:
    """A form that acts redirects, or tells the audit log. Any other shows errors or a preview."""
    is_redirect = 300 <= response.status_code < 400
    return not response.streaming and (is_redirect or has_recorded(request))


def _repeated(
    request: HttpRequest, reply: HttpResponse | None, age: timedelta
) -> HttpResponse | None:
    if reply and "Location" in reply and age > DOUBLE_CLICK:
        messages.info(request, _("That form had already been sent, so it was not acted on again."))
    return reply


def _unanswered(request: HttpRequest) -> HttpResponse:
    """The first sending is very slow, or its process was killed."""
    context = {
        "status": 409,
        "title": _("The form was already sent"),
        "detail": _(
            "It may still be at work. See whether it was done before you fill it in again."
        ),
    }
    return render(request, "error.html", context, status=409)
