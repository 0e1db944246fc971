from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.services import enqueue
from annotation.core.projects.models import Project
from annotation.demo import demo_created
from training.apps.dashboards.demo.filling import fill


@job_kind("fill_demo_dashboards", title=_("Make the demo’s dataset"))
def fill_demo(attempt: JobAttempt, *, project_id: int) -> None:
    for project in Project.objects.filter(pk=project_id, is_deleted=False):
        fill(attempt, project)


@receiver(demo_created)
def queue_demo_dashboards(project: Project, **kwargs: Any) -> None:
    enqueue(fill_demo.bind(project_id=project.pk), scope=project.scope)
