from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from annotation.base.files.services import discards_its_files
from annotation.base.jobs.models import Job
from annotation.base.jobs.models import Status as JobStatus
from annotation.core.projects.models import Project
from training.apps.datasets.models import Dataset
from training.apps.registry.models import Comparison, Version
from training.neural.plans import ARCHITECTURES

MAX_NAME_LENGTH = 100
MAX_EPOCHS = 500
MAX_ENCODER_LENGTH = 300


class Stage(models.TextChoices):
    PREPARING = "preparing", pgettext_lazy("run", "Preparing")
    TRAINING = "training", pgettext_lazy("run", "Training")
    EXPORTING = "exporting", pgettext_lazy("run", "Writing the model")
    CHECKING = "checking", pgettext_lazy("run", "Cross-validating")


class RunQuerySet(models.QuerySet["TrainingRun"]):
    def active(self) -> "RunQuerySet":
        return self.filter(job__status__in=[JobStatus.QUEUED, JobStatus.RUNNING])

    def retrainings(self, project: Project) -> "RunQuerySet":
        return self.filter(project=project, approvals__isnull=False)

    def finished(self) -> "RunQuerySet":
        """Either may have been deleted since: the model that a run made, or its job."""
        return self.filter(Q(version__isnull=False) | Q(job__status=JobStatus.SUCCEEDED))


@discards_its_files
class TrainingRun(models.Model):
    """The training of one model. Its job says whether it is waiting, running or over."""

    name = models.CharField(max_length=MAX_NAME_LENGTH)
    #: Whose managers may see it and its model. Without one they are the site admins'.
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="runs")
    #: Shared by runs that were launched together, to compare architectures.
    group = models.UUIDField(null=True, db_index=True)
    architecture = models.CharField(max_length=50)
    #: Blank when fine-tuning `parent`.
    preset = models.CharField(max_length=10, blank=True)
    #: For the pretrained architecture: the encoder's name on Hugging Face, or a worker's folder.
    encoder = models.CharField(max_length=MAX_ENCODER_LENGTH, blank=True, db_default="")
    parent = models.ForeignKey(Version, models.SET_NULL, null=True, related_name="continuations")
    epochs = models.PositiveSmallIntegerField()
    seed = models.PositiveIntegerField(default=1)
    datasets = models.ManyToManyField(Dataset, related_name="runs")
    #: For a project's retraining: how many approved references it had at the start.
    approvals = models.PositiveBigIntegerField(null=True)

    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    stage = models.CharField(max_length=10, choices=Stage, blank=True)
    seconds_left = models.PositiveIntegerField(null=True)
    #: Each finished epoch, with the fields of `EpochResult`.
    history = models.JSONField(default=list)
    #: Each line has `at`, and the `event` and `values` that journal.py words.
    log = models.JSONField(default=list)
    #: False where training references stood in for validation, which flatters the curves.
    is_validated = models.BooleanField(default=True)
    checkpoint = models.FileField(max_length=255, blank=True)

    version = models.ForeignKey(Version, models.SET_NULL, null=True, related_name="runs")
    comparison = models.ForeignKey(Comparison, models.SET_NULL, null=True, related_name="+")
    #: None for an automatic retraining.
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("runs:run", args=[self.pk])

    @property
    def architecture_name(self) -> str:
        return gettext(ARCHITECTURES.get(self.architecture, self.architecture))

    @property
    def is_active(self) -> bool:
        return self.job is not None and self.job.is_active

    @property
    def is_repeat(self) -> bool:
        """It had nothing new to learn, and so its version is an earlier run's."""
        return any(line["event"] == "repeated" for line in self.log)

    @property
    def time_left(self) -> int | None:
        """In seconds, while it is training."""
        is_running = self.job is not None and self.job.status == JobStatus.RUNNING
        return self.seconds_left if is_running and self.stage == Stage.TRAINING else None

    @property
    def best_f1(self) -> float | None:
        return max((epoch["f1"] for epoch in self.history), default=None)


class Automation(models.Model):
    """What a project does without being asked."""

    project = models.OneToOneField(
        Project, models.CASCADE, primary_key=True, related_name="automation"
    )
    retrain_after = models.PositiveIntegerField(
        _("Retrain after this many new approvals"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1_000_000)],
        help_text=_("Leave it blank to retrain only when someone asks."),
    )
    promote = models.BooleanField(
        _("Promote a retrained model automatically"),
        default=False,
        help_text=_("Unless it is worse overall or in a language, or hardly tested."),
    )

    def __str__(self) -> str:
        return f"automation of {self.project}"
