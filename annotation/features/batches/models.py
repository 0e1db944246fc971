import uuid
from datetime import datetime, timedelta

from django.conf import settings
from django.db import models

from annotation.base.jobs.models import Job

#: Counted from when the job ended, however it ended.
RETENTION = timedelta(days=7)


def upload_path(batch: "Batch", filename: str) -> str:
    return f"batches/{batch.pk.hex}"


class Batch(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="batches")
    job = models.OneToOneField(Job, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    #: Deleted once all of it has been parsed.
    file = models.FileField(upload_to=upload_path, blank=True)
    split = models.CharField(max_length=10)
    column = models.CharField(max_length=200, blank=True)
    reference_count = models.PositiveBigIntegerField(default=0)
    #: The names of the columns that the references came with, in order.
    columns = models.JSONField(default=list)
    #: The first doubts about the file, each as `Doubt.to_dict` gives it.
    warnings = models.JSONField(default=list)

    class Meta:
        ordering = ["-job__created_at"]
        verbose_name_plural = "batches"

    def __str__(self) -> str:
        return self.name

    @property
    def expires_at(self) -> datetime | None:
        return self.job.finished_at + RETENTION if self.job.finished_at else None


class Part(models.Model):
    """A stretch of the result. It is a row, so that it commits as its chunk is deleted."""

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="parts")
    #: Compressed JSON Lines.
    references = models.BinaryField()
    problems = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.batch_id}:{self.pk}"


class Chunk(models.Model):
    """The references of a part, until a worker has parsed them."""

    part = models.OneToOneField(Part, models.CASCADE, primary_key=True, related_name="+")
    batch = models.ForeignKey(Batch, models.CASCADE, related_name="chunks", db_index=False)
    is_taken = models.BooleanField(default=False)
    lead_in = models.PositiveIntegerField()
    #: Compressed JSON.
    references = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["batch", "part"], name="batch_chunks_in_order")]

    def __str__(self) -> str:
        return f"{self.batch_id}:{self.pk}"
