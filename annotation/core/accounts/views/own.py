"""A user's own account."""

from typing import Any, cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from annotation.base import audit
from annotation.base.forms import submitted
from annotation.core.accounts import services
from annotation.core.accounts.forms import PasswordChangeForm, ProfileForm, TokenForm
from annotation.core.accounts.identities import identities
from annotation.core.accounts.models import Token
from annotation.core.accounts.provider import provider_name


class ChangePassword(SuccessMessageMixin, PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("accounts:password")
    success_message = _("Your password is saved.")
    form_class = PasswordChangeForm

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"request": self.request}

    def form_valid(self, form: Any) -> HttpResponse:
        audit.record("changed", form.user, "password")
        return super().form_valid(form)


def profile(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    initial = {"language": services.language_of(user)}
    form = ProfileForm(submitted(request), instance=user, initial=initial)
    if not form.is_valid():
        context = {
            "form": form,
            "provider": settings.OIDC_ISSUER and provider_name(),
            "identities": identities().filter(user=user),
        }
        return render(request, "accounts/profile.html", context)
    services.choose_language(user, form.cleaned_data.pop("language"))
    services.update_user(user, **form.cleaned_data)
    messages.success(request, _("Saved."))
    response = redirect("accounts:profile")
    # An earlier choice from the menu would otherwise hide "Same as the browser".
    response.delete_cookie(settings.LANGUAGE_COOKIE_NAME)
    return response


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form, secret = TokenForm(user, submitted(request)), None
    if form.is_valid():
        _token, secret = services.create_token(user, **form.token_fields())
        form = TokenForm(user)
    context = {
        "form": form,
        "secret": secret,
        "tokens": user.tokens.select_related("project"),
        "parse_url": services.absolute_url(request, reverse("api:parse")),
    }
    return render(request, "accounts/tokens.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    services.revoke_token(get_object_or_404(Token, pk=pk, user=request.user))
    messages.success(request, _("The token is revoked."))
    return redirect("accounts:tokens")
