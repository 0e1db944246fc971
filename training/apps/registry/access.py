from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from annotation.core.projects.access import visible_projects
from annotation.core.projects.models import Project
from training.apps.base.access import managed_by
from training.apps.datasets.services import visible_datasets
from training.apps.registry.models import Comparison, Promotion, Version


def visible_versions(user: User) -> QuerySet[Version]:
    """Those that the user manages, and those that have ever labelled references for them.

    So a version that a client has pinned stays within its reach after the next promotion.
    """
    for_user = Q(project=None) | Q(project__in=visible_projects(user).values("pk"))
    used = Promotion.objects.filter(for_user, version__isnull=False).values("version")
    return Version.objects.filter(
        managed_by(user) | Q(is_shipped=True) | Q(is_bundled=True) | Q(pk__in=used)
    )


def choices_for(user: User, project: Project | None) -> QuerySet[Version]:
    """What the user may promote there. Only an admin can take one project's model elsewhere."""
    versions = visible_versions(user).filter(is_available=True)
    return versions if user.is_superuser else versions.filter(Q(project=None) | Q(project=project))


def visible_comparisons(user: User) -> QuerySet[Comparison]:
    on_own_data = Q(dataset=None) | Q(dataset__in=visible_datasets(user))
    return Comparison.objects.filter(
        managed_by(user), on_own_data, candidate__in=visible_versions(user)
    )
