"""Versions and their use, as one person may see them, for pages and the API alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Prefetch, prefetch_related_objects

from annotation.core.projects.models import Project
from training.apps.datasets.services import visible_datasets
from training.apps.evaluations import services as evaluations
from training.apps.registry import deployments
from training.apps.registry.access import visible_versions
from training.apps.registry.models import Promotion, Version

_HISTORY = 20


def described(user: User, versions: Iterable[Version]) -> list[Any]:
    """Each with its `scores`, `seen_datasets` and `seen_parent`."""
    rows: list[Any] = list(versions)
    prefetch_related_objects(
        rows,
        Prefetch("datasets", visible_datasets(user), to_attr="seen_datasets"),
        Prefetch("parent", visible_versions(user), to_attr="seen_parent"),
    )
    scores = evaluations.headlines(user, rows)
    for version in rows:
        version.scores = scores[version.pk]
    return rows


@dataclass(frozen=True)
class Deployment:
    """The model of a project or, without one, of the site."""

    project: Project | None
    current: Version
    #: What rolling back would bring into use, and the promotion that it would undo.
    previous: Version | None
    promotion: Promotion | None
    history: list[Promotion]
    can_segment_again: bool

    @classmethod
    def of(cls, project: Project | None) -> "Deployment":
        project_id = project.pk if project else None
        promotions = Promotion.objects.filter(project=project)
        return cls(
            project,
            deployments.current_version(project_id),
            deployments.previous_version(project_id),
            deployments.standing_promotions(project_id).first(),
            list(promotions.select_related("version", "created_by")[:_HISTORY]),
            bool(deployments.projects_to_segment_again(project)),
        )

    @property
    def is_default(self) -> bool:
        return self.promotion is None or self.promotion.version is None

    @property
    def can_roll_back(self) -> bool:
        return self.promotion is not None
