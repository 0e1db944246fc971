"""Who may open the Models section."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from training.apps.base.access import manages_anything

View = Callable[..., HttpResponseBase]


def section_page(view: View) -> View:
    """For site admins and for whoever manages a project. The view gets the user after `request`."""

    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        user = cast(User, request.user)
        if not manages_anything(user):
            raise PermissionDenied
        return view(request, user, **kwargs)

    return guarded
