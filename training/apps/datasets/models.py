from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from annotation.base.files.services import discards_its_files
from annotation.base.jobs.models import Job
from annotation.core.projects.models import Project

MAX_NAME_LENGTH = 150
MAX_SEED = 2**31 - 1
#: Keys of a `recipe`. With the first, every reference is for testing, whatever its work.
ALL_FOR_TESTING = "all_for_testing"
GUESSED_STYLES = "guessed_styles"
#: The test set that comes with refmine has its file's checksum under this key.
SHIPPED = "shipped"
SHIPPED_NAME = gettext_noop("Synthetic test set")


class Source(models.TextChoices):
    PROJECTS = "projects", _("Approved references")
    CORPUS = "corpus", _("Uploaded corpus")
    SYNTHESIS = "synthesis", _("Synthesised from records")


class DatasetQuerySet(models.QuerySet["Dataset"]):
    def ready(self) -> "DatasetQuerySet":
        return self.exclude(digest="")


@discards_its_files
class Dataset(models.Model):
    """A snapshot of labelled references. Once it has a digest, nothing changes it."""

    name = models.CharField(_("Name"), max_length=MAX_NAME_LENGTH)
    source = models.CharField(max_length=10, choices=Source)
    #: Whose managers may use it. Without one it is the site admins' alone.
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="datasets")
    #: How it was asked for: the projects, or the file and the settings of the synthesis.
    recipe = models.JSONField(default=dict)
    #: What it is being made from, until it is ready.
    upload = models.FileField(max_length=255, blank=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    file = models.FileField(max_length=255, blank=True)
    digest = models.CharField(max_length=64, blank=True, db_index=True)
    train_count = models.PositiveIntegerField(default=0)
    validation_count = models.PositiveIntegerField(default=0)
    test_count = models.PositiveIntegerField(default=0)
    #: For "languages", "styles" and "labels": how many references have each.
    makeup = models.JSONField(default=dict)

    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    objects = DatasetQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return gettext(SHIPPED_NAME) if self.is_shipped else self.name

    def get_absolute_url(self) -> str:
        return reverse("datasets:dataset", args=[self.pk])

    @property
    def is_ready(self) -> bool:
        return bool(self.digest)

    @property
    def is_shipped(self) -> bool:
        return SHIPPED in self.recipe

    @property
    def is_all_for_testing(self) -> bool:
        return ALL_FOR_TESTING in self.recipe

    @property
    def count(self) -> int:
        return self.train_count + self.validation_count + self.test_count
