import base64
import secrets
import uuid
from typing import Any
from urllib.parse import urlsplit

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from annotation.base.jobs.models import Job
from annotation.core.projects.models import Project

TEST_EVENT = "webhook.test"


class Event(models.TextChoices):
    DOCUMENT_IMPORTED = "document.imported", _("A document was imported")
    DOCUMENT_FAILED = "document.failed", _("A document could not be imported")
    DOCUMENT_CHECKED = "document.checked", _("A document was checked")
    REFERENCES_APPROVED = "references.approved", _("References were approved")
    RUN_FINISHED = "run.finished", _("A training run finished")
    MODEL_PROMOTED = "model.promoted", _("A model was promoted")


class State(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("delivery", "Waiting")
    DELIVERED = "delivered", pgettext_lazy("delivery", "Delivered")
    FAILED = "failed", pgettext_lazy("delivery", "Failed")


def new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


class Webhook(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="webhooks")
    url = models.CharField(_("Address"), max_length=500)
    events = models.JSONField(default=list)
    #: Stored as it is, since every delivery is signed with it.
    secret = models.CharField(max_length=60, default=new_secret, editable=False)
    is_active = models.BooleanField(
        pgettext_lazy("webhook", "Send events"),
        default=True,
        help_text=_("While off, it records no events, and earlier ones wait."),
    )
    #: Its latest. There is one at a time, so that a slow receiver takes only one thread.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+", editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        # The rest of an address may be a secret, and this goes into the audit log.
        return urlsplit(self.url).netloc


class Delivery(models.Model):
    """One event on its way to one webhook."""

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    #: The same in every try, so that a receiver can tell a repeat.
    message_id = models.UUIDField(default=uuid.uuid4)
    type = models.CharField(max_length=30)
    data = models.JSONField()
    #: Until it is first sent, approvals may be added to it.
    is_open = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    due_at = models.DateTimeField(null=True, default=timezone.now)
    #: In a row, since it was made or last replayed.
    failures = models.PositiveSmallIntegerField(default=0)
    #: The latest, each with `at`, `seconds`, and the reply's `status` or an `error`.
    tries = models.JSONField(default=list)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(
                fields=["webhook", "due_at"], condition=Q(state="waiting"), name="delivery_due"
            ),
            models.Index(fields=["webhook"], condition=Q(is_open=True), name="delivery_open"),
        ]

    def __str__(self) -> str:
        return self.type

    @property
    def payload(self) -> dict[str, Any]:
        return {"type": self.type, "timestamp": self.created_at.isoformat(), "data": self.data}


class AllowedHosts(models.Model):
    """The site's one row of hosts that webhooks may reach although they are not public."""

    hosts = models.JSONField(default=list)

    def __str__(self) -> str:
        return ", ".join(self.hosts)

    @classmethod
    def current(cls) -> "AllowedHosts":
        return cls.objects.filter(pk=1).first() or cls(pk=1)
