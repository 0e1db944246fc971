"""Fill the dashboards of a new demo."""

from typing import Any

from django.dispatch import receiver

from annotation.base.jobs.services import enqueue
from annotation.core.projects.models import Project
from annotation.demo import demo_created
from training.apps.dashboards import tasks


@receiver(demo_created)
def fill_demo(project: Project, **_: Any) -> None:
    enqueue(tasks.fill_demo.bind(project_id=project.pk), scope=project.scope)
