from django.conf import settings as django_settings
from django.db import models
from django.db.models import Max, Q
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from annotation.base.files.services import discards_its_files
from annotation.base.jobs.models import Job
from annotation.core.projects.models import Project
from training.apps.datasets.models import Dataset
from training.apps.registry.verdicts import Verdict
from training.neural.plans import ARCHITECTURES

_USER = django_settings.AUTH_USER_MODEL
MAX_TITLE_LENGTH = 80


class Kind(models.TextChoices):
    """What a version's file is. Whatever the kind, `load_segmenter` opens it."""

    NEURAL = "neural", _("Neural network")
    FLUX = "flux", _("FLUX-CiM base")
    AUTOMATON = "automaton", _("SciELO automaton")


class Status(models.TextChoices):
    CANDIDATE = "candidate", pgettext_lazy("model", "Candidate")
    PRODUCTION = "production", pgettext_lazy("model", "In production")
    ARCHIVED = "archived", pgettext_lazy("model", "Archived")


@discards_its_files
class Version(models.Model):
    """One model. What it predicts never changes."""

    #: The segmenter's name, which every prediction records.
    name = models.CharField(max_length=200, db_index=True)
    #: What people have chosen to call it, if they have.
    title = models.CharField(max_length=MAX_TITLE_LENGTH, blank=True, default="", db_default="")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.NEURAL)
    status = models.CharField(max_length=10, choices=Status, default=Status.CANDIDATE)
    #: Whose managers may use it. Without one it is the site's.
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="versions")

    architecture = models.CharField(max_length=50, blank=True)
    settings = models.JSONField(default=dict)
    seed = models.BigIntegerField(null=True)
    datasets = models.ManyToManyField(Dataset, related_name="versions")
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="children")

    #: Those that come with refmine have none: they are read from where it is installed.
    file = models.FileField(max_length=255, blank=True)
    is_shipped = models.BooleanField(default=False)
    #: One of the thesis's seven architectures, which come with refmine beside its own model.
    is_bundled = models.BooleanField(default=False, db_default=False)
    #: False for a model that came with an earlier release, and whose files went with it.
    is_available = models.BooleanField(default=True)
    checksum = models.CharField(max_length=64)
    #: In bytes, unpacked.
    size = models.PositiveBigIntegerField(default=0)
    parameters = models.PositiveBigIntegerField(null=True)
    #: References segmented in a second of one core's time.
    speed = models.FloatField(null=True)

    created_by = models.ForeignKey(_USER, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["checksum"], condition=Q(is_shipped=True), name="shipped_once"
            ),
            models.UniqueConstraint(
                fields=["checksum"], condition=Q(is_bundled=True), name="bundled_once"
            ),
        ]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse("registry:version", args=[self.pk])

    @property
    def stem(self) -> str:
        """Its name without the checksum."""
        return self.name.rpartition("@")[0] or self.name

    @property
    def label(self) -> str:
        """What every page calls it. The number tells namesakes apart."""
        return f"{self.title or self.default_title} #{self.pk}"

    @property
    def default_title(self) -> str:
        if self.kind != Kind.NEURAL:
            return self.stem
        own = f"-{self.stem}".removesuffix(f"-{self.architecture}")[1:]
        return f"{self.architecture_name} · {own}" if own else self.architecture_name

    @property
    def comes_with_refmine(self) -> bool:
        return self.is_shipped or self.is_bundled

    @property
    def can_be_retrained(self) -> bool:
        return self.is_available and bool(self.settings.get("trainable"))

    @property
    def architecture_name(self) -> str:
        if known := ARCHITECTURES.get(self.architecture):
            return gettext(known)
        return self.architecture or self.get_kind_display()


class PromotionQuerySet(models.QuerySet["Promotion"]):
    def standing(self) -> "PromotionQuerySet":
        return self.filter(rolled_back_at=None, deleted_version="")

    def in_force(self) -> "PromotionQuerySet":
        """The newest standing one of the site, and of each project."""
        newest = self.standing().order_by().values("project").annotate(newest=Max("pk"))
        return self.filter(pk__in=newest.values("newest"))


class Promotion(models.Model):
    """A choice of model for a project or, without one, for the site.

    The newest that has not been rolled back is in force. No version means the default: the
    site's model for a project, and the shipped one for the site.
    """

    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="promotions")
    version = models.ForeignKey(Version, models.SET_NULL, null=True, related_name="promotions")
    #: The label of a version that has been deleted since. Such a promotion is only history.
    deleted_version = models.CharField(max_length=300, blank=True, default="", db_default="")
    is_automatic = models.BooleanField(default=False)
    created_by = models.ForeignKey(_USER, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    rolled_back_by = models.ForeignKey(_USER, models.SET_NULL, null=True, related_name="+")
    rolled_back_at = models.DateTimeField(null=True)

    objects = PromotionQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"promotion of {self.version}"


class Comparison(models.Model):
    """A candidate against the model in use, on one dataset's test references."""

    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="comparisons")
    candidate = models.ForeignKey(Version, models.CASCADE, related_name="comparisons")
    current = models.ForeignKey(Version, models.CASCADE, related_name="+")
    #: None until the job has made a snapshot of the project, where no dataset was chosen.
    dataset = models.ForeignKey(Dataset, models.CASCADE, null=True, related_name="comparisons")
    #: Promote the candidate unasked if the result allows it.
    is_automatic = models.BooleanField(default=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    #: See verdicts.py. None until the job is done.
    result = models.JSONField(null=True)
    was_promoted = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.candidate} against {self.current}"

    def get_absolute_url(self) -> str:
        return reverse("registry:comparison", args=[self.pk])

    @property
    def verdict(self) -> Verdict | None:
        return Verdict(self.result["verdict"]) if self.result else None
