"""Signing in through the institution's provider, and connecting an account to it."""

from collections.abc import Callable
from functools import wraps
from typing import cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from annotation.base.audit.changes import collecting
from annotation.base.audit.middleware import store_event
from annotation.core.accounts import identities, provider
from refmine.errors import RefmineError

View = Callable[[HttpRequest], HttpResponse]

_NEXT, _CONNECTING = "oidc_next", "oidc_connecting"


def _with_provider(view: View) -> View:
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponse:
        if not settings.OIDC_ISSUER:
            raise Http404
        try:
            return view(request)
        except RefmineError as error:
            messages.error(request, str(error))
            is_signed_in = request.user.is_authenticated
            return redirect("accounts:profile" if is_signed_in else "accounts:sign-in")

    return guarded


@login_not_required
@require_GET
@_with_provider
def start(request: HttpRequest) -> HttpResponse:
    wanted = request.GET.get("next", "")
    target = wanted if url_has_allowed_host_and_scheme(wanted, None) else reverse("home")
    # Any site can send a browser here, so this must never lead to connecting an account.
    if request.user.is_authenticated:
        return HttpResponseRedirect(target)
    request.session[_NEXT] = target
    return HttpResponseRedirect(provider.authorization_url(request))


@require_POST
@_with_provider
def connect(request: HttpRequest) -> HttpResponse:
    if "disconnect" in request.POST:
        identities.disconnect(cast(User, request.user))
        messages.success(request, _("Saved."))
        return redirect("accounts:profile")
    context = {"url": provider.authorization_url(request), "provider": provider.provider_name()}
    request.session[_CONNECTING] = True
    # A page that moves on: the Content-Security-Policy lets no form be redirected elsewhere.
    return render(request, "accounts/leaving.html", context)


@login_not_required
@require_GET
@_with_provider
def callback(request: HttpRequest) -> HttpResponse:
    is_connecting = request.session.pop(_CONNECTING, False)
    if request.user.is_authenticated and not is_connecting:
        return redirect("home")
    claims = provider.verified_claims(request)
    target = request.session.pop(_NEXT, reverse("home"))
    with collecting() as changes:
        if isinstance(user := request.user, User):
            identities.connect(user, claims)
            messages.success(request, _("Saved."))
            target = reverse("accounts:profile")
        else:
            user = identities.user_for(claims)
    login(request, user)
    if changes:
        store_event(request, changes, {})
    return HttpResponseRedirect(target)
