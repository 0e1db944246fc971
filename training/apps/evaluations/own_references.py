"""Score every model on a project's approved references, less those that any of them learnt."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from annotation.base import audit
from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Status as JobStatus
from annotation.base.jobs.services import enqueue
from annotation.core.projects.models import Project
from refmine.errors import RefmineError
from training.apps.base.access import require_manager
from training.apps.datasets.contents import Contents
from training.apps.datasets.models import ALL_FOR_TESTING, Dataset, Source
from training.apps.datasets.origins import approved
from training.apps.datasets.services import require_approvals
from training.apps.evaluations import services as evaluations
from training.apps.registry.access import choices_for
from training.apps.registry.lineage import unseen_by
from training.apps.registry.models import Version
from training.apps.registry.shipped import installed_versions

ALL_LEARNT = gettext_noop(
    "The models have learnt from every approved reference. Approve some more."
)


@transaction.atomic
def compare_all(user: User, project: Project) -> Dataset:
    """The test set whose dashboards will hold the scores. One under way is not started again."""
    require_manager(user, project)
    list(Project.objects.filter(pk=project.pk).select_for_update(no_key=True))
    active = project.datasets.filter(job__status__in=[JobStatus.QUEUED, JobStatus.RUNNING])
    if under_way := active.filter(job__kind=score_on_own_references.name).first():
        return under_way
    require_approvals([project])
    installed_versions()
    versions = choices_for(user, project).filter(Q(project=None) | Q(project=project))
    name = gettext("Comparison on %(project)s") % {"project": project.name[:100]}
    dataset = Dataset.objects.create(
        name=f"{name}, {timezone.localtime():%Y-%m-%d %H:%M}",
        source=Source.PROJECTS,
        project=project,
        recipe={"projects": [project.pk], ALL_FOR_TESTING: True},
        created_by=user,
    )
    audit.record("created", dataset)
    call = score_on_own_references.bind(
        dataset_id=dataset.pk, version_ids=[version.pk for version in versions]
    )
    dataset.job = enqueue(call, user=user, scope=project.scope)
    dataset.save(update_fields=["job"])
    return dataset


@job_kind("score_on_own_references", title=_("Compare on my references"))
def score_on_own_references(
    attempt: JobAttempt, *, dataset_id: int, version_ids: list[int]
) -> dict[str, int]:
    """All the models get the same references, or their scores could not be compared."""
    dataset = Dataset.objects.filter(pk=dataset_id, digest="").first()
    if dataset and dataset.project:
        versions = list(Version.objects.filter(pk__in=version_ids))
        every = list(approved(attempt, dataset.project))
        unseen = list(unseen_by(versions, every))
        if every and not unseen:
            raise RefmineError(ALL_LEARNT)
        recipe = dataset.recipe | {"left_out": len(every) - len(unseen)}
        with Contents(unseen, all_for_testing=True).saved() as fields, attempt.transaction():
            Dataset.objects.filter(pk=dataset_id).update(recipe=recipe, **fields)
            dataset.refresh_from_db()
            for version in versions:
                evaluations.request(version, dataset, attempt.job.created_by)
    return {"dataset_id": dataset_id}
