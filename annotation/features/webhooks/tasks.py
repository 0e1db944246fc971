from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Status
from annotation.base.jobs.services import enqueue
from annotation.features.webhooks import sending
from annotation.features.webhooks.models import Webhook


def enqueue_due() -> None:
    """A job for each webhook that has a delivery due and no job at work."""
    has_due = Exists(sending.due_deliveries().filter(webhook=OuterRef("pk")))
    idle = sending.active_webhooks().exclude(job__status__in=[Status.QUEUED, Status.RUNNING])
    for webhook in idle.filter(has_due):
        with transaction.atomic():
            row = Webhook.objects.filter(pk=webhook.pk, job=webhook.job_id)
            # Of workers that race for it, one still finds the same last job.
            if row.select_for_update(no_key=True).first():
                row.update(job=enqueue(send_webhooks.bind(webhook_id=webhook.pk)))
                if webhook.job:
                    webhook.job.delete()


@job_kind("send_webhooks", title=_("Send webhooks"), enqueue_due=enqueue_due)
def send_webhooks(attempt: JobAttempt, *, webhook_id: int) -> None:
    sending.send_due(attempt, webhook_id)
