"""How people are named to their team."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet

from annotation.core.projects.models import Project


def name_of(user: User) -> str:
    return user.get_full_name() or user.username


def person(user: User | None) -> dict[str, Any] | None:
    return {"id": user.pk, "name": name_of(user)} if user else None


def members_of(project: Project) -> QuerySet[User]:
    return User.objects.filter(memberships__project=project).order_by("first_name", "username")
