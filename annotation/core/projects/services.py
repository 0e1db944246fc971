"""Every change to projects and their teams, shared by the pages and the API."""

import secrets
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.accounts.models import digest_of
from annotation.core.accounts.services import absolute_url, register
from annotation.core.projects.access import Access, not_found
from annotation.core.projects.models import Invitation, Membership, Project, Role
from annotation.core.projects.signals import member_stepped_down
from refmine.errors import RefmineError

INVITATION_DAYS = 7
MAX_INVITATION_USES = 500


@transaction.atomic
def create_project(user: User, **fields: Any) -> Project:
    project = Project.objects.create(**fields)
    project.memberships.create(user=user, role=Role.MANAGER)
    audit.record("created", project)
    return project


def update_project(project: Project, **fields: Any) -> Project:
    audit.update(project, fields)
    return project


def get_membership(project: Project, member_id: int) -> Membership:
    if membership := project.memberships.select_related("user").filter(pk=member_id).first():
        return membership
    raise not_found()


def add_member(project: Project, username: str, role: str) -> Membership:
    user = User.objects.filter(username=username, is_active=True).first()
    if user is None:
        raise RefmineError(_("Nobody has that username. Send them an invitation link instead."))
    membership, is_new = project.memberships.get_or_create(user=user, defaults={"role": role})
    if not is_new:
        raise RefmineError(_("That person is already a member."))
    audit.record("created", membership)
    return membership


@transaction.atomic
def change_role(membership: Membership, role: str) -> int:
    """Gives how many open invitation links had to end."""
    if role != Role.MANAGER:
        _step_down(membership)
    ended = 0
    if not Role(role).includes(Role(membership.role)):
        member_stepped_down.send(Membership, project=membership.project, user=membership.user)
        ended = _end_links(membership, [each for each in Role if not Role(role).includes(each)])
    membership.role = role
    audit.save(membership, ["role"])
    return ended


@transaction.atomic
def remove_member(membership: Membership) -> int:
    """Their work stays, under their name. Gives how many open invitation links had to end."""
    _step_down(membership)
    member_stepped_down.send(Membership, project=membership.project, user=membership.user)
    audit.record("deleted", membership)
    membership.delete()
    return _end_links(membership, list(Role))


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(
        uses_left__gt=0,
        expires_at__gt=timezone.now(),
        project__is_deleted=False,
        created_by__is_active=True,
    )


def invite(request: HttpRequest, access: Access, role: str, uses: int) -> tuple[Invitation, str]:
    """A new invitation and its link, which cannot be had again."""
    secret = secrets.token_hex(24)
    invitation = access.project.invitations.create(
        role=role,
        uses_left=uses,
        digest=digest_of(secret),
        created_by=access.user,
        expires_at=timezone.now() + timedelta(days=INVITATION_DAYS),
    )
    audit.record("created", invitation)
    return invitation, absolute_url(request, reverse("projects:join", args=[secret]))


def revoke_invitation(project: Project, invitation_id: int) -> None:
    invitation = project.invitations.filter(pk=invitation_id).first()
    if invitation is None:
        raise not_found()
    audit.record("deleted", invitation)
    invitation.delete()


def find_invitation(secret: str) -> Invitation | None:
    return open_invitations().select_related("project").filter(digest=digest_of(secret)).first()


@transaction.atomic
def join(invitation: Invitation, user: User) -> Project:
    """Spend the invitation on a user, who may be new and unsaved. A member keeps their role."""
    if user.pk is None:
        register(user)
    memberships = invitation.project.memberships
    membership, is_new = memberships.get_or_create(user=user, defaults={"role": invitation.role})
    invitation.followed_by.add(user)
    audit.record("changed", invitation, "followed_by")
    if is_new:
        audit.record("created", membership)
        unspent = Invitation.objects.filter(pk=invitation.pk, uses_left__gt=0)
        if not unspent.update(uses_left=F("uses_left") - 1):
            raise not_found()
    return invitation.project


def _end_links(membership: Membership, roles: list[Role]) -> int:
    """For everyone, since whoever has a link can follow it under a new name."""
    known = open_invitations().filter(project=membership.project, followed_by=membership.user)
    ids = list(known.filter(role__in=roles).values_list("pk", flat=True))
    for pk in ids:
        revoke_invitation(membership.project, pk)
    return len(ids)


def _step_down(membership: Membership) -> None:
    project = membership.project
    # Locked, or two managers could each remove the other at the same moment.
    managers = project.memberships.filter(role=Role.MANAGER).select_for_update()
    if [manager.pk for manager in managers] == [membership.pk]:
        raise RefmineError(_("A project needs at least one manager."))
    # Their invitation links end too, or they could let themselves back in.
    project.invitations.filter(created_by=membership.user).delete()
