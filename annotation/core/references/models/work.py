from django.conf import settings
from django.db import models

from annotation.core.projects.models import Project
from annotation.core.references.models.entries import Entry, Labelling
from annotation.core.references.spans import changed_labels


class State(models.TextChoices):
    DRAFT = "draft"
    DONE = "done"
    RETURNED = "returned"


class Mode(models.TextChoices):
    ANNOTATE = "annotate"
    REVIEW = "review"


class Annotation(Labelling):
    """One annotator's own reading of an entry."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="annotations", db_index=False)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False
    )
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    version = models.PositiveIntegerField(default=0)
    #: The language and style, where this person changed them on an entry that two annotate.
    details = models.JSONField(default=dict)
    #: The project's id, while this is finished and the entry awaits its other annotator.
    waits_in = models.BigIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entry", "user"], name="one_reading_each")]
        indexes = [
            models.Index(fields=["user", "state"], name="annotation_unfinished"),
            models.Index(
                fields=["waits_in", "user"],
                condition=models.Q(waits_in__isnull=False),
                name="annotation_waiting",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user_id} on {self.entry_id}"


class Claim(models.Model):
    """A person's lease on an entry or, without an expiry, their wish to skip it."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="claims", db_index=False)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False
    )
    mode = models.CharField(max_length=10, choices=Mode)
    expires_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entry", "user", "mode"], name="one_claim_each")
        ]
        indexes = [models.Index(fields=["user", "expires_at"], name="claim_by_user")]

    def __str__(self) -> str:
        return f"{self.user_id} on {self.entry_id}"


class Pairing(models.Model):
    """Two readings as they stood when the second was finished.

    Agreement is measured on these, because later changes are no longer blind.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="pairings")
    entry = models.OneToOneField(Entry, models.CASCADE, related_name="+")
    text = models.TextField()
    first = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    second = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    first_spans = models.JSONField()
    second_spans = models.JSONField()
    #: For each variable that either of them corrected, and for a flag: whether they agreed on it.
    agreed = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.first_id} and {self.second_id} on {self.entry_id}"

    @property
    def is_identical(self) -> bool:
        return all(self.agreed.values()) and not changed_labels(self.first_spans, self.second_spans)


class Activity(models.Model):
    """What one person finished in a project on one day."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="activity", db_index=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    day = models.DateField()
    annotated = models.PositiveIntegerField(default=0)
    reviewed = models.PositiveIntegerField(default=0)
    #: For the pace: the references finished one by one without a break, and the time they took.
    timed = models.PositiveIntegerField(default=0)
    seconds = models.FloatField(default=0)
    last_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "user", "day"], name="one_row_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.user_id} on {self.day}"
