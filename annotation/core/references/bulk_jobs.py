"""Start the jobs that act on all of a project's references, or on all that pass some filters."""

from dataclasses import asdict

from django.db.models import Max

from annotation.base.jobs.kinds import Call
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import cancel, enqueue
from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from annotation.core.references import bulk, tasks
from annotation.core.references.models import Entry, Status
from annotation.core.references.selectors import Filters


def act_on_matches(
    access: Access, action: str, filters: Filters, user_id: int | None = None
) -> Job:
    """Take one of `bulk.ROLES` on every reference that passes the filters and exists by now."""
    # On no references: whatever would be refused is refused here, and not in the job.
    bulk.act(access, action, [], user_id)
    call = tasks.act_on_matches.bind(
        project_id=access.project.pk,
        action=action,
        filters=asdict(filters),
        newest=_newest(),
        user_id=user_id,
    )
    return _start(access, call)


def accept_confident(access: Access, confidence: float, filters: Filters) -> Job:
    """Have the machine accept the matches that nobody has touched and it is this sure of."""
    access.require(Role.MANAGER)
    call = tasks.accept_confident.bind(
        project_id=access.project.pk,
        confidence=confidence,
        filters=asdict(filters),
        newest=_newest(),
    )
    return _start(access, call)


def undo_acceptance(access: Access, job: Job) -> Job:
    """Return to the queue what one `accept_confident` job accepted."""
    access.require(Role.MANAGER)
    cancel(job)
    call = tasks.act_on_matches.bind(
        project_id=access.project.pk,
        action="requeue",
        filters=asdict(Filters(status=Status.MACHINE)),
        newest=_newest(),
        accepted_by=str(job.pk),
    )
    return _start(access, call)


def segment_again(access: Access) -> Job:
    """Have the project's present model label what nobody has touched."""
    access.require(Role.MANAGER)
    return _start(access, tasks.segment_again.bind(project_id=access.project.pk))


def _start(access: Access, call: Call) -> Job:
    return enqueue(call, user=access.user, scope=access.project.scope)


def _newest() -> int:
    return Entry.objects.aggregate(newest=Max("pk"))["newest"] or 0
