"""Site admins may do everything here. A project's managers may do what concerns their project."""

from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Model, Q, QuerySet
from django.utils.translation import gettext as _

from annotation.core.accounts.limits import is_site_admin
from annotation.core.projects.access import not_found, visible_projects
from annotation.core.projects.models import Project, Role

Row = TypeVar("Row", bound=Model)


def managed_projects(user: User) -> QuerySet[Project]:
    return visible_projects(user).filter(role=Role.MANAGER)


def manages_anything(user: User) -> bool:
    return user.is_superuser or managed_projects(user).exists()


def managed_by(user: User) -> Q:
    """Picks the rows whose `project` is the user's to manage; no project means the site."""
    of_projects = Q(project__in=managed_projects(user).values("pk"))
    return of_projects | Q(project=None) if is_site_admin(user) else of_projects


def can_manage(user: User, project: Project | None) -> bool:
    if project is None:
        return user.is_superuser
    return managed_projects(user).filter(pk=project.pk).exists()


def require_manager(user: User, project: Project | None) -> None:
    """Without a project, only a site admin passes."""
    if not can_manage(user, project):
        raise PermissionDenied(_("Your account is not allowed to do this."))


def one_of(rows: QuerySet[Row], pk: Any) -> Row:
    if row := rows.filter(pk=pk).first():
        return row
    raise not_found()


def scope_of(project: Project | None) -> str:
    """What a job is enqueued with."""
    return project.scope if project else ""
