from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import translation
from django.utils.translation import gettext as _

from annotation.core.accounts.services import language_of


class SignInRequired(LoginRequiredMiddleware):
    """Pages need a signed-in user unless they are marked `login_not_required`."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if "HX-Request" in request.headers:
            # A redirect would put the sign-in page inside this one, or lose what was typed.
            detail = _("You have been signed out. Sign in from another tab, then try again.")
            return JsonResponse({"detail": detail}, status=403)
        return super().handle_no_permission(request, view_func)


def chosen_language(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """A signed-in user's own choice comes before the browser's."""

    def middleware(request: HttpRequest) -> HttpResponse:
        language = language_of(request.user) if isinstance(request.user, User) else ""
        if language in dict(settings.LANGUAGES):
            translation.activate(language)
            request.LANGUAGE_CODE = language
        return get_response(request)

    return middleware
