"""The only Celery task. It carries no work, so losing or doubling it is harmless."""

import logging

from celery import shared_task
from django.db import Error as DatabaseError
from django.db import connection

from annotation.base.jobs.runner import run_waiting_jobs
from annotation.base.jobs.waking import WAKE_TASK

logger = logging.getLogger(__name__)


@shared_task(name=WAKE_TASK)
def wake(queue: str) -> None:
    try:
        run_waiting_jobs(queue)
    except DatabaseError as error:
        logger.warning("The database is out of reach, so jobs wait for a sweep: %s", error)
    finally:
        connection.close()
