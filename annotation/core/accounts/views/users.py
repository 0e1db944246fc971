"""Site admins manage users."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from annotation.base.forms import refusals, submitted
from annotation.base.paging import page_of
from annotation.core.accounts import services
from annotation.core.accounts.forms import NewUserForm, UserForm

View = Callable[..., HttpResponse]


def site_admin_required(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not request.user.is_superuser:
            raise PermissionDenied
        return view(request, **kwargs)

    return guarded


@site_admin_required
def user_list(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("search", "")
    page = page_of(request, services.find_users(search))
    return render(request, "accounts/users.html", {"page": page, "search": search})


@site_admin_required
@never_cache
def new_user(request: HttpRequest) -> HttpResponse:
    form = NewUserForm(submitted(request))
    if form.is_valid():
        with refusals(request, form):
            return _show_password_link(request, services.create_user(**form.cleaned_data))
    return render(request, "accounts/user.html", {"form": form})


@site_admin_required
def edit_user(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    # The form changes its instance, and the page's heading must show what is saved.
    form = UserForm(submitted(request), instance=User.objects.get(pk=pk))
    if form.is_valid():
        with refusals(request, form):
            services.update_user(form.instance, **form.cleaned_data)
            messages.success(request, _("Saved."))
            return redirect("home" if person == request.user else "accounts:users")
    return render(request, "accounts/user.html", {"form": form, "person": person})


@site_admin_required
@require_POST
@never_cache
def password_link(request: HttpRequest, pk: int) -> HttpResponse:
    return _show_password_link(request, get_object_or_404(User, pk=pk))


def _show_password_link(request: HttpRequest, person: User) -> HttpResponse:
    context = {"person": person, "link": services.password_link(request, person)}
    return render(request, "accounts/password_link.html", context)
