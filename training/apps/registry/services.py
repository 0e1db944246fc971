"""What a person may ask of the registry for the site (no project) or for one project."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from annotation.base.jobs.models import Job
from annotation.base.jobs.services import enqueue
from annotation.core.projects.models import Project
from annotation.core.references.tasks import segment_again as segment_again_job
from refmine.errors import RefmineError
from training.apps.base.access import require_manager
from training.apps.registry import deployments
from training.apps.registry.access import choices_for
from training.apps.registry.loading import require_available, segmenter_of
from training.apps.registry.models import Version


def choose(user: User, project: Project | None, version: Version | None) -> None:
    """Promote a version, whatever a comparison said. None returns to the default."""
    require_manager(user, project)
    if version:
        require_choice(user, project, version)
        segmenter_of(version)  # One that cannot be loaded would stop all parsing.
    deployments.promote(project, version, user)


def roll_back(user: User, project: Project | None, promotion_id: int | None = None) -> None:
    require_manager(user, project)
    deployments.roll_back(project, user, promotion_id=promotion_id)


@transaction.atomic
def segment_again(user: User, project: Project | None) -> list[Job]:
    """One job for each project that uses this model and has labels from another."""
    require_manager(user, project)
    return [
        enqueue(segment_again_job.bind(project_id=each.pk), user=user, scope=each.scope)
        for each in deployments.projects_to_segment_again(project)
    ]


def require_choice(user: User, project: Project | None, version: Version) -> None:
    require_available(version)
    if not choices_for(user, project).filter(pk=version.pk).exists():
        raise RefmineError(_("This version belongs to another project."))
