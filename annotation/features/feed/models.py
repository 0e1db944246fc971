from django.db import models

from annotation.core.projects.models import Project


class Kind(models.TextChoices):
    DOCUMENT = "document"
    REFERENCE = "reference"


class Feed(models.Model):
    """Made when a client first asks. Until then, a project's changes are not noted."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    last_number = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.project_id} at {self.last_number}"


class Mark(models.Model):
    """The latest change of one document or reference, which may be its deletion."""

    # No constraint, for a trigger may add one while the project is being deleted.
    feed = models.ForeignKey(
        Feed, models.CASCADE, related_name="marks", db_index=False, db_constraint=False
    )
    kind = models.CharField(max_length=10, choices=Kind)
    object_id = models.BigIntegerField()
    #: Given by a reader. Writers commit out of order, so a number of theirs could be skipped.
    number = models.BigIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "object_id"], name="one_mark_each")]
        indexes = [models.Index(fields=["feed", "number", "id"], name="mark_in_order")]

    def __str__(self) -> str:
        return f"{self.kind} {self.object_id}"
