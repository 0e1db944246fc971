"""Pages for people who are not signed in."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views import i18n
from django.views.decorators.cache import never_cache

from annotation.base import audit
from annotation.base.forms import refusals, submitted
from annotation.core.accounts import attempts, services
from annotation.core.accounts.forms import ChoosePasswordForm, SetupForm, SignInForm
from annotation.core.accounts.provider import provider_name


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    redirect_authenticated_user = True
    form_class = SignInForm

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        attempts.remember_browser(response, form.get_user().username)
        return response

    def form_invalid(self, form: Any) -> HttpResponse:
        response = super().form_invalid(form)
        if form.has_error(NON_FIELD_ERRORS, attempts.TOO_MANY):
            response.status_code = 429
        return response

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            has_admin=services.site_admins().exists(),
            provider=settings.OIDC_ISSUER and provider_name(),
            **kwargs,
        )


class ChoosePassword(SuccessMessageMixin, auth_views.PasswordResetConfirmView):
    template_name = "accounts/choose_password.html"
    form_class = ChoosePasswordForm
    post_reset_login = True
    success_url = reverse_lazy("home")
    success_message = _("Your password is saved.")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        audit.record("changed", form.user, "password")
        return super().form_valid(form)


@login_not_required
@never_cache
def setup(request: HttpRequest, secret: str) -> HttpResponse:
    if not services.is_setup_link(secret):
        return render(request, "accounts/setup.html", status=404)
    form = SetupForm(submitted(request))
    if form.is_valid():
        user = form.save(commit=False)
        with refusals(request, form):
            if services.create_first_admin(secret, user):
                login(request, user)
                messages.success(request, _("Welcome. You are this site's admin."))
            return redirect("home")
    return render(request, "accounts/setup.html", {"form": form})


@login_not_required
def forgot_password(request: HttpRequest) -> HttpResponse:
    form = PasswordResetForm(submitted(request)) if settings.MAIL_ENABLED else None
    if form and form.is_valid():
        services.mail_password_link(form.cleaned_data["email"])
        messages.success(request, _("If an account has that address, a link is on its way."))
        return redirect("accounts:sign-in")
    return render(request, "accounts/forgot_password.html", {"form": form})


@login_not_required
def set_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if isinstance(request.user, User) and language in dict(settings.LANGUAGES):
        services.choose_language(request.user, language)
    return i18n.set_language(request)
