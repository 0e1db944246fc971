import argparse
import sys
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from annotation.base.jobs.models import Queue
from annotation.base.jobs.worker import stop_with_parent, work
from annotation.operations import devices, presence


class Command(BaseCommand):
    help = "Run a Celery worker for background jobs."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--queue", action="append", choices=Queue.values, help="Repeatable. Default: all."
        )
        parser.add_argument("--concurrency", type=int, default=2, help="Jobs to run at once.")
        parser.add_argument(
            "--device",
            choices=devices.CHOICES,
            default="auto",
            help="What the gpu queue trains on. With cuda, it will not start without a GPU.",
        )
        parser.add_argument("--embedded", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["concurrency"] < 1:
            raise CommandError("--concurrency must be at least 1.")
        if options["embedded"]:
            stop_with_parent()
        queues = options["queue"] or Queue.values
        if Queue.GPU in queues:
            # The worker of `refmine serve`, or one for every queue, was not set up for a GPU.
            expects_gpu = bool(options["queue"]) and not options["embedded"]
            presence.set_device(devices.choose_device(options["device"], expects_gpu=expects_gpu))
        sys.exit(work(queues, options["concurrency"]))
