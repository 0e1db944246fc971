from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from annotation.core.references.models.entries import Entry, Labelling

MAX_COMMENT_LENGTH = 2_000


class Action(models.TextChoices):
    PREDICT = "predict", pgettext_lazy("history", "Labelled by the model")
    IMPORT = "import", pgettext_lazy("history", "Imported with labels")
    MACHINE = "machine", pgettext_lazy("history", "Accepted by machine")
    DRAFT = "draft", pgettext_lazy("history", "Edited")
    ACCEPT = "accept", pgettext_lazy("history", "Accepted")
    FLAG = "flag", pgettext_lazy("history", "Flagged as not a reference")
    REVIEW_DRAFT = "review_draft", pgettext_lazy("history", "Corrected")
    APPROVE = "approve", pgettext_lazy("history", "Approved")
    DISCARD = "discard", pgettext_lazy("history", "Discarded")
    SEND_BACK = "send_back", pgettext_lazy("history", "Sent back")
    TEXT = "text", pgettext_lazy("history", "Text fixed")
    SPLIT = "split", pgettext_lazy("history", "Split in two")
    MERGE = "merge", pgettext_lazy("history", "Merged with the next")
    ADD = "add", pgettext_lazy("history", "Added to the list")
    RESTORE = "restore", pgettext_lazy("history", "Restored")


class Revision(Labelling):
    """An entry as one change left it, seen by whoever made the change."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="revisions")
    #: None for the model and the machine.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    action = models.CharField(max_length=15, choices=Action)
    text = models.TextField()
    language = models.CharField(max_length=12, blank=True)
    style = models.CharField(max_length=50, blank=True)
    #: What this change affected: see `Work.differences`.
    changed = models.JSONField(default=list)
    #: Made by the client, so that a request sent twice is applied once.
    save_id = models.CharField(max_length=64, blank=True)
    #: The entry that a split made or a merge removed.
    other_id = models.BigIntegerField(null=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["user", "entry"], name="revision_by_user")]

    def __str__(self) -> str:
        return f"{self.action} of {self.entry_id}"


class Comment(models.Model):
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="comments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    text = models.TextField()
    save_id = models.CharField(max_length=64, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.text[:80]
