"""Tell a worker that a queue has work. The message carries none of it."""

import logging

from celery import current_app
from django.db import transaction
from kombu.exceptions import KombuError

logger = logging.getLogger(__name__)
WAKE_TASK = "refmine.wake"


def wake(queue: str) -> None:
    def send() -> None:
        try:
            current_app.send_task(WAKE_TASK, [queue], queue=queue, retry=False)
        except (KombuError, OSError) as error:
            logger.warning("The broker is out of reach, so jobs wait for a sweep: %s", error)

    transaction.on_commit(send, robust=True)
