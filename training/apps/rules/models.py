from django.db import models

from annotation.base.files.services import discards_its_files
from annotation.base.jobs.models import Job
from annotation.core.projects.models import Project
from training.apps.registry.models import Version


class Helper(models.Model):
    """A project's automaton or base, whose readings join its model's. It has one of each kind."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="helpers")
    version = models.ForeignKey(Version, models.CASCADE, related_name="helpers")

    def __str__(self) -> str:
        return f"{self.version} for {self.project}"


@discards_its_files
class Upload(models.Model):
    """A catalogue's file, kept until its job has built a base."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    job = models.ForeignKey(Job, models.CASCADE, related_name="+")
    name = models.CharField(max_length=100)
    file = models.FileField(max_length=255)

    def __str__(self) -> str:
        return self.name
