from django.db import models


class Worker(models.Model):
    """A running worker. It renews its row at intervals, and deletes it when it stops."""

    #: Host and process id, as in `Job.worker`.
    name = models.CharField(max_length=255, unique=True)
    queues = models.JSONField(default=list)
    concurrency = models.PositiveIntegerField()
    version = models.CharField(max_length=50)
    #: "CPU" or a GPU's name, and why it has no GPU where one was expected.
    device = models.CharField(max_length=100, blank=True, default="", db_default="")
    device_problem = models.CharField(max_length=300, blank=True, default="", db_default="")
    started_at = models.DateTimeField()
    seen_at = models.DateTimeField()
    #: A worker that has not renewed its row by then counts as dead.
    expected_by = models.DateTimeField()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
