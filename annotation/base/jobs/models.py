import uuid

from django.conf import settings
from django.db import models
from django.utils.functional import Promise
from django.utils.translation import gettext, pgettext_lazy

from frontend.causes import translated

#: By the name of each kind of job. `job_kind` fills it.
TITLES: dict[str, str | Promise] = {}
#: The kinds that would leave things broken if they stopped half way.
MUST_FINISH: set[str] = set()


class Queue(models.TextChoices):
    CPU = "cpu", "CPU"
    #: Training. It has its own worker, which uses the processor where there is no GPU.
    GPU = "gpu", "GPU"


class Urgency(models.IntegerChoices):
    """Which of a user's waiting jobs goes first: see turns.py."""

    #: Small work that someone is waiting for.
    QUICK = 0
    NORMAL = 1
    #: Work that may take minutes whatever its size, such as OCR.
    SLOW = 2


class Status(models.TextChoices):
    QUEUED = "queued", pgettext_lazy("job", "Waiting")
    RUNNING = "running", pgettext_lazy("job", "Running")
    SUCCEEDED = "succeeded", pgettext_lazy("job", "Done")
    FAILED = "failed", pgettext_lazy("job", "Failed")
    CANCELLED = "cancelled", pgettext_lazy("job", "Cancelled")


class Job(models.Model):
    """One piece of background work. It changes only by conditional UPDATE, never by `save`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=100)
    queue = models.CharField(max_length=10, choices=Queue)
    arguments = models.JSONField(default=dict)
    urgency = models.PositiveSmallIntegerField(
        choices=Urgency, default=Urgency.NORMAL, db_default=Urgency.NORMAL
    )
    #: What the job belongs to, such as "project:12". Its owner decides who may see the job.
    scope = models.CharField(max_length=100, blank=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="jobs"
    )
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    cancel_requested = models.BooleanField(default=False)
    done = models.PositiveBigIntegerField(default=0)
    total = models.PositiveBigIntegerField(null=True)
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)
    #: The first problems, each with the fields of `Problem`; `problem_count` counts them all.
    problems = models.JSONField(default=list)
    problem_count = models.PositiveBigIntegerField(default=0)

    #: Where the next attempt resumes, and how many problems had been reported by then.
    checkpoint = models.JSONField(null=True)
    checkpoint_problem_count = models.PositiveBigIntegerField(default=0)

    #: Rises with every claim. A worker writes only while it holds the latest, so one that was
    #: given up for dead can do no harm when it wakes.
    attempt = models.PositiveIntegerField(default=0)
    #: The last attempt whose worker had compared its release with the site's. Workers of 0.1.0
    #: compare nothing and leave this as it is, so a constraint keeps them from claiming.
    checked_attempt = models.PositiveIntegerField(default=0, db_default=0)
    worker = models.CharField(max_length=255, blank=True)
    lease_expires_at = models.DateTimeField(null=True)
    workers_lost = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-created_at"]
        indexes = [
            models.Index(fields=["status", "queue", "created_at"], name="job_to_claim"),
            models.Index(fields=["scope", "created_at"], name="job_by_scope"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(attempt__lte=models.F("checked_attempt")),
                name="worker_must_be_of_the_sites_release",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"

    @property
    def title(self) -> str:
        return str(TITLES.get(self.kind) or gettext("Unknown job"))

    @property
    def cause(self) -> str:
        """Why it failed, in the reader's language where there is a translation."""
        return translated(self.error)

    @property
    def worded_problems(self) -> list[dict[str, str]]:
        """`problems`, in the reader's language."""
        return [
            each | {name: translated(each[name]) for name in ("place", "cause")}
            for each in self.problems
        ]

    @property
    def is_active(self) -> bool:
        return self.status in (Status.QUEUED, Status.RUNNING)

    @property
    def can_cancel(self) -> bool:
        return self.is_active and self.kind not in MUST_FINISH

    @property
    def can_retry(self) -> bool:
        return self.status in (Status.FAILED, Status.CANCELLED)

    @property
    def percent(self) -> int | None:
        """How far along it is; None while the size of the work is unknown."""
        if self.status == Status.SUCCEEDED:
            return 100
        return min(100, 100 * self.done // self.total) if self.total else None


class Release(models.Model):
    """Its one row has the release of the web server that started last."""

    version = models.CharField(max_length=50)

    def __str__(self) -> str:
        return self.version
