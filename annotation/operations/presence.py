"""Workers announce themselves in the database, which works with any broker or none."""

import logging
from contextlib import ExitStack, suppress
from datetime import timedelta
from typing import Any

from celery import signals
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models.functions import Now
from django.utils import timezone

from annotation.base.jobs.attempts import lease_end
from annotation.base.jobs.releases import site_release, this_release
from annotation.base.jobs.runner import repeating, this_worker
from annotation.operations.devices import Device
from annotation.operations.models import Worker

logger = logging.getLogger(__name__)

#: How long a worker that crashed stays listed.
_REMEMBERED = timedelta(hours=1)

_running = ExitStack()
_device = Device()


def set_device(device: Device) -> None:
    global _device
    _device = device


@signals.worker_ready.connect
def arrive(sender: Any, **_: Any) -> None:
    row = Worker.objects.filter(name=this_worker())
    facts = {
        "queues": sorted(sender.app.amqp.queues.consume_from),
        "concurrency": sender.controller.concurrency,
        "version": this_release(),
        "device": _device.name,
        "device_problem": _device.problem,
        "started_at": timezone.now(),
    }

    def announce() -> None:
        fields = facts | {"seen_at": Now(), "expected_by": lease_end()}
        if not row.update(**fields):
            Worker.objects.filter(expected_by__lt=Now() - _REMEMBERED).delete()
            Worker.objects.create(name=this_worker(), **fields)
        if (sites := site_release()) != this_release():
            message = "This worker takes no job: it runs release %s, and the web server %s."
            logger.error(message, this_release(), sites)

    with suppress(DatabaseError):
        announce()
    connection.close()
    _running.enter_context(repeating(announce, settings.JOB_LEASE_SECONDS / 4))


@signals.worker_shutdown.connect
def leave(**_: Any) -> None:
    _running.close()
    with suppress(DatabaseError):
        Worker.objects.filter(name=this_worker()).delete()
