"""Who may do what in a project. Pages and the API both decide here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, cast

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, QuerySet, Subquery, Value
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _

from annotation.base.sql import Param, cached_query
from annotation.core.accounts.limits import only_project
from annotation.core.projects.models import Membership, Project, Role

View = Callable[..., HttpResponseBase]


@dataclass(frozen=True)
class Access:
    """A user's standing in a project. A site admin is a manager of every project."""

    project: Project
    user: User
    role: Role

    @property
    def can_review(self) -> bool:
        return self.role.includes(Role.REVIEWER)

    @property
    def can_manage(self) -> bool:
        return self.role.includes(Role.MANAGER)

    def require(self, role: Role) -> None:
        if not self.role.includes(role):
            raise PermissionDenied(_("Your role in this project does not allow this."))


def not_found() -> Http404:
    """The same for what is missing and for what is hidden, so that nothing can be guessed."""
    return Http404(_("There is nothing at this address, or you do not have access to it."))


def visible_projects(user: User) -> QuerySet[Any]:
    """The user's projects, each with their `role` in it."""
    projects = _visible(user.pk, is_admin=user.is_superuser)
    return projects.filter(pk=only) if (only := only_project(user)) else projects


@cached_query
def _one_visible(user: Param, project: Param, *, is_admin: bool) -> QuerySet[Any]:
    return _visible(user, is_admin=is_admin).filter(pk=project)


def _visible(user: Param, *, is_admin: bool) -> QuerySet[Any]:
    projects = Project.objects.filter(is_deleted=False)
    if is_admin:
        return projects.annotate(role=Value(Role.MANAGER.value))
    own = Membership.objects.filter(user=user, project=OuterRef("pk"))
    return projects.filter(memberships__user=user).annotate(role=Subquery(own.values("role")))


def get_access(user: User, project_id: int, role: Role = Role.ANNOTATOR) -> Access:
    """Raises Http404 for an outsider, and PermissionDenied for a member below `role`."""
    project = next(iter(_one_visible(user.pk, project_id, is_admin=user.is_superuser)), None)
    if project is None or only_project(user) not in (None, project.pk):
        raise not_found()
    access = Access(project, user, Role(project.role))
    access.require(role)
    return access


def project_page(role: Role) -> Callable[[View], View]:
    """Guard a page, and give it `access` in place of the route's `project_id`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, project_id: int, **kwargs: Any) -> HttpResponseBase:
            return view(request, get_access(cast(User, request.user), project_id, role), **kwargs)

        return guarded

    return decorate
