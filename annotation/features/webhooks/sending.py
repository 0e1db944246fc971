"""Send a webhook's deliveries that are due, and note what came of each."""

import json
import time
from datetime import timedelta
from http import HTTPStatus
from typing import Any

import standardwebhooks
from django.db.models import QuerySet
from django.utils import timezone

from annotation.base.jobs.attempts import JobAttempt, storable
from annotation.base.jobs.batches import batch
from annotation.features.webhooks.addresses import guard_for
from annotation.features.webhooks.models import AllowedHosts, Delivery, State, Webhook
from refmine.net.errors import WebError
from refmine.net.fetching import Fetcher

#: In seconds, after each failure in a row: about three days in all.
DELAYS = (5, 15, 45, 120, 300, 900, 3_600, 10_800, 21_600, 43_200, 86_400, 86_400)
TIMEOUT_SECONDS = 15
_TRIES_KEPT = 30
#: A job then gives its thread up, and the webhook waits for its next turn.
_TURN_SECONDS = 30


def due_deliveries() -> QuerySet[Delivery]:
    return Delivery.objects.filter(state=State.WAITING, due_at__lte=timezone.now())


def active_webhooks() -> QuerySet[Webhook]:
    return Webhook.objects.filter(is_active=True, project__is_deleted=False)


def send_due(attempt: JobAttempt, webhook_id: int) -> None:
    """The outcome is stored after the reply, so a worker that dies between them sends again."""
    end = time.monotonic() + _TURN_SECONDS
    while time.monotonic() < end and (webhook := active_webhooks().filter(pk=webhook_id).first()):
        with attempt.transaction():
            due = due_deliveries().filter(webhook=webhook).order_by("due_at", "pk")
            if (delivery := due.select_for_update().first()) is None:
                return
            due.filter(pk=delivery.pk).update(is_open=False)
        outcome = _try(webhook, delivery)
        with batch(attempt):
            _note(webhook, delivery, outcome)


def _try(webhook: Webhook, delivery: Delivery) -> dict[str, Any]:
    now, body = timezone.now(), json.dumps(delivery.payload, ensure_ascii=False)
    message_id = str(delivery.message_id)
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "refmine (webhooks)",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(webhook.secret).sign(message_id, now, body),
    }
    status = error = None
    try:
        guard = guard_for(webhook.url, AllowedHosts.current().hosts)
        fetcher = Fetcher(guard, max_bytes=0, seconds=TIMEOUT_SECONDS)
        status = fetcher.post(webhook.url, body.encode(), headers).status
    except WebError as failure:
        error = storable(str(failure))
    seconds = round((timezone.now() - now).total_seconds(), 2)
    return {"at": now.isoformat(), "seconds": seconds, "status": status, "error": error}


def _note(webhook: Webhook, delivery: Delivery, outcome: dict[str, Any]) -> None:
    status = outcome["status"] or 0
    if status == HTTPStatus.GONE:
        Webhook.objects.filter(pk=webhook.pk, url=webhook.url).update(is_active=False)
    failures, due_at = delivery.failures + 1, None
    if 200 <= status < 300:
        state, failures = State.DELIVERED, 0
    elif failures > len(DELAYS):
        state = State.FAILED
    else:
        state, due_at = State.WAITING, timezone.now() + timedelta(seconds=DELAYS[failures - 1])
    row = Delivery.objects.filter(pk=delivery.pk)
    row.update(tries=[*delivery.tries, outcome][-_TRIES_KEPT:])
    # If it was replayed meanwhile, it is due again.
    row.filter(due_at=delivery.due_at).update(state=state, failures=failures, due_at=due_at)
