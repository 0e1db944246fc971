"""Which version the site and each project use: promote, roll back and segment again."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.sql import Param, cached_query
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from annotation.core.references.models import Status as EntryStatus
from annotation.features.webhooks.events import publish
from annotation.features.webhooks.models import Event
from refmine.errors import RefmineError
from training.apps.registry.models import Promotion, Status, Version
from training.apps.registry.shipped import as_installed, shipped_version


def standing_promotions(project_id: int | None) -> QuerySet[Promotion]:
    """Newest first: the one in force, then those that rolling back would return to."""
    return Promotion.objects.standing().filter(project=project_id).select_related("version")


def own_choice(project_id: int | None) -> Version | None:
    return _choices(project_id).get(project_id)


def _choices(project_id: int | None) -> dict[int | None, Version | None]:
    """The project's own, and the site's under None."""
    return {each.project_id: each.version for each in _in_force(project_id or 0)}


@cached_query
def _in_force(project: Param) -> QuerySet[Promotion]:
    return Promotion.objects.in_force().filter(Q(project=project) | Q(project=None))


def chosen_version(project_id: int | None) -> Version | None:
    """None for the shipped model, so that serving it writes nothing."""
    choices = _choices(project_id)
    version = choices.get(project_id) or choices.get(None)
    return None if version is None or version.is_shipped else as_installed(version)


def current_version(project_id: int | None) -> Version:
    return chosen_version(project_id) or shipped_version()


def previous_version(project_id: int | None) -> Version | None:
    """What rolling back would bring into use; None if there is nothing to roll back."""
    last_two = list(standing_promotions(project_id)[:2])
    if not last_two:
        return None
    version = last_two[1].version if len(last_two) == 2 else None
    if version is None:
        return current_version(None) if project_id else shipped_version()
    return as_installed(version)


def is_way_back(version: Version) -> bool:
    """Whether one rollback, of the site or of a project, would bring it into use."""
    places = set(version.promotions.values_list("project", flat=True))
    return any(previous_version(project_id) == version for project_id in places)


@transaction.atomic
def promote(
    project: Project | None,
    version: Version | None,
    user: User | None,
    *,
    instead_of: Version | None = None,
) -> bool:
    """Use this version from now on; None returns to the default. False if nothing changed.

    With `instead_of` the promotion is automatic, and is made only if that version is still in use.
    """
    project_id = _take_turn(project)
    if own_choice(project_id) == version or instead_of not in (None, current_version(project_id)):
        return False
    if version and version.project_id not in (None, project_id):
        # It must outlive the project that it came from.
        Version.objects.filter(pk=version.pk).update(project=None)
    promotion = Promotion.objects.create(
        project=project, version=version, created_by=user, is_automatic=instead_of is not None
    )
    audit.record("created", promotion)
    refresh_statuses()
    in_use = current_version(project_id)
    data = {"model_id": in_use.pk, "name": in_use.name, "is_automatic": promotion.is_automatic}
    publish(Event.MODEL_PROMOTED, [each.pk for each in _affected(project)], data)
    return True


@transaction.atomic
def roll_back(project: Project | None, user: User, *, promotion_id: int | None = None) -> None:
    """Undo the promotion in force. `promotion_id` keeps a second click from undoing another."""
    promotion = standing_promotions(_take_turn(project)).first()
    if promotion is None or promotion_id not in (None, promotion.pk):
        raise RefmineError(_("There is no such promotion to roll back."))
    promotion.rolled_back_by, promotion.rolled_back_at = user, timezone.now()
    audit.save(promotion, ["rolled_back_by", "rolled_back_at"])
    refresh_statuses()


def refresh_statuses() -> None:
    """A version is in production while anything uses it, and is archived when that ends."""
    chosen = Promotion.objects.in_force().filter(version__isnull=False)
    in_use = {current_version(None).pk}
    for version in Version.objects.filter(pk__in=chosen.values("version")):
        in_use.add(as_installed(version).pk)
    others = Version.objects.filter(status=Status.PRODUCTION).exclude(pk__in=in_use)
    others.update(status=Status.ARCHIVED)
    Version.objects.filter(pk__in=in_use).update(status=Status.PRODUCTION)


def refresh_after_deletion(**_signal: Any) -> None:
    """A project that is deleted takes its promotions with it."""
    transaction.on_commit(refresh_statuses, robust=True)


def projects_to_segment_again(project: Project | None) -> list[Project]:
    """Those that use this model and have untouched references which another model labelled."""
    name = current_version(project.pk if project else None).name
    return [each for each in _affected(project) if _has_other_labels(each, name)]


def _affected(project: Project | None) -> list[Project]:
    """By a change of its model: itself or, for the site's, the projects with none of their own."""
    if project:
        return [project]
    own = Promotion.objects.in_force().filter(project__isnull=False, version__isnull=False)
    return list(Project.objects.filter(is_deleted=False).exclude(pk__in=own.values("project")))


def _has_other_labels(project: Project, name: str) -> bool:
    """As two ranges of an index, so that millions need not be read."""
    untouched = Entry.objects.filter(project=project, status=EntryStatus.PENDING, touched=False)
    before = untouched.filter(model_name__gt="", model_name__lt=name)
    return before.exists() or untouched.filter(model_name__gt=name).exists()


def _take_turn(project: Project | None) -> int | None:
    """All changes of model wait for one row, since a version's status depends on all of them."""
    list(Version.objects.filter(pk=shipped_version().pk).select_for_update(no_key=True))
    return project.pk if project else None
