from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals, submitted
from annotation.core.accounts.forms import JoinForm
from annotation.core.projects import services
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.workspace.projects.forms import InvitationForm, MemberForm, RoleForm
from refmine.errors import RefmineError


@project_page(Role.ANNOTATOR)
@require_safe
def team(request: HttpRequest, access: Access) -> HttpResponse:
    return _team_page(request, access)


@project_page(Role.MANAGER)
@require_POST
def add_member(request: HttpRequest, access: Access) -> HttpResponse:
    form = MemberForm(request.POST, auto_id="member_%s")
    if form.is_valid():
        try:
            services.add_member(access.project, **form.cleaned_data)
        except RefmineError as error:
            form.add_error("username", str(error))
        else:
            return redirect("projects:team", access.project.pk)
    return _team_page(request, access, member_form=form)


@project_page(Role.MANAGER)
@require_POST
def change_member(request: HttpRequest, access: Access, member_id: int) -> HttpResponse:
    membership, form = services.get_membership(access.project, member_id), RoleForm(request.POST)
    with refusals(request):
        if "remove" in request.POST:
            _tell_of_ended_links(request, services.remove_member(membership))
            if membership.user == access.user:
                return redirect("projects:list")
        elif form.is_valid():
            ended = services.change_role(membership, form.cleaned_data["role"])
            messages.success(request, _("Saved."))
            _tell_of_ended_links(request, ended)
    return redirect("projects:team", access.project.pk)


@project_page(Role.MANAGER)
@require_POST
@never_cache
def invite(request: HttpRequest, access: Access) -> HttpResponse:
    form = InvitationForm(request.POST)
    if not form.is_valid():
        return _team_page(request, access, invitation_form=form)
    _invitation, link = services.invite(request, access, **form.cleaned_data)
    return _team_page(request, access, link=link)


@project_page(Role.MANAGER)
@require_POST
def revoke_invitation(request: HttpRequest, access: Access, invitation_id: int) -> HttpResponse:
    services.revoke_invitation(access.project, invitation_id)
    return redirect("projects:team", access.project.pk)


@login_not_required
@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = services.find_invitation(secret)
    if invitation is None:
        return render(request, "projects/join.html", status=404)
    form = JoinForm(submitted(request))
    if isinstance(request.user, User):
        if request.method == "POST":
            return redirect("projects:overview", services.join(invitation, request.user).pk)
    elif form.is_valid():
        user = form.save(commit=False)
        with refusals(request, form):
            project = services.join(invitation, user)
            login(request, user)
            return redirect("projects:overview", project.pk)
    return render(request, "projects/join.html", {"invitation": invitation, "form": form})


def _tell_of_ended_links(request: HttpRequest, count: int) -> None:
    if count:
        messages.warning(
            request,
            _("The link that they joined with no longer works. Others who have it need a new one."),
        )


def _team_page(request: HttpRequest, access: Access, **context: Any) -> HttpResponse:
    defaults = {
        "members": access.project.memberships.select_related("user"),
        "roles": Role.choices,
        "invitations": services.open_invitations().filter(project=access.project),
        "member_form": MemberForm(auto_id="member_%s"),
        "invitation_form": InvitationForm(),
    }
    return render_page(request, access, "projects/team.html", defaults | context)
