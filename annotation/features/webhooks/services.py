"""Every change that people make to webhooks, shared by the pages and the API."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.projects.access import not_found
from annotation.core.projects.models import Project
from annotation.features.webhooks.models import (
    TEST_EVENT,
    AllowedHosts,
    Delivery,
    State,
    Webhook,
    new_secret,
)
from refmine.errors import RefmineError

MAX_WEBHOOKS = 10
KEPT_FOR = timedelta(days=30)


def get_webhook(project: Project, webhook_id: int) -> Webhook:
    if webhook := project.webhooks.filter(pk=webhook_id).first():
        return webhook
    raise not_found()


def get_delivery(webhook: Webhook, delivery_id: int) -> Delivery:
    if delivery := webhook.deliveries.filter(pk=delivery_id).first():
        return delivery
    raise not_found()


def create_webhook(project: Project, **fields: Any) -> Webhook:
    if project.webhooks.count() >= MAX_WEBHOOKS:
        raise RefmineError(_("A project may have %(most)s webhooks.") % {"most": MAX_WEBHOOKS})
    audit.save(webhook := Webhook(project=project, **fields))
    return webhook


def update_webhook(webhook: Webhook, **fields: Any) -> None:
    audit.update(webhook, fields)


def replace_secret(webhook: Webhook) -> None:
    audit.update(webhook, {"secret": new_secret()})


@transaction.atomic
def delete_webhook(webhook: Webhook) -> None:
    # Before its deliveries, which is the order in which an event locks them.
    Webhook.objects.filter(pk=webhook.pk).select_for_update().first()
    audit.record("deleted", webhook)
    webhook.delete()


def send_test(webhook: Webhook) -> Delivery:
    _require_active(webhook)
    audit.record("changed", webhook, "test")
    return webhook.deliveries.create(type=TEST_EVENT, data={"project_id": webhook.project_id})


def replay(delivery: Delivery) -> None:
    """Send it again now, under the same id."""
    _replay(delivery.webhook, Delivery.objects.filter(pk=delivery.pk))
    delivery.refresh_from_db()


def replay_undelivered(webhook: Webhook) -> int:
    return _replay(webhook, webhook.deliveries.exclude(state=State.DELIVERED))


def allow_hosts(hosts: list[str]) -> None:
    allowed = AllowedHosts.current()
    allowed.hosts = list(dict.fromkeys(hosts))
    audit.save(allowed)


def forget_old_deliveries() -> None:
    old = Delivery.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)
    old.exclude(state=State.WAITING).delete()


def _replay(webhook: Webhook, deliveries: QuerySet[Delivery]) -> int:
    _require_active(webhook)
    audit.record("changed", webhook, "replay")
    return deliveries.update(state=State.WAITING, failures=0, due_at=timezone.now())


def _require_active(webhook: Webhook) -> None:
    if not webhook.is_active:
        raise RefmineError(_("This webhook is turned off."))
