from django.db import models


class Worker(models.Model):
    """A running worker. It renews its row at intervals, and deletes it when it stops."""

    #: Host and process id, as in `Job.worker`.
    name = models.CharField(max_length=255, unique=True)
    queues = models.JSONField(default=list)
    concurrency = models.PositiveIntegerField()
    version = models.CharField(max_length=50)
    started_at = models.DateTimeField()
    seen_at = models.DateTimeField()
    #: A worker that has not renewed its row by then counts as dead.
    expected_by = models.DateTimeField()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
