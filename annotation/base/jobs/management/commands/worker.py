import argparse
import sys
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from annotation.base.jobs.models import Queue
from annotation.base.jobs.worker import stop_with_parent, work


class Command(BaseCommand):
    help = "Run a Celery worker for background jobs."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--queue", action="append", choices=Queue.values, help="Repeatable. Default: all."
        )
        parser.add_argument("--concurrency", type=int, default=2, help="Jobs to run at once.")
        parser.add_argument("--embedded", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["concurrency"] < 1:
            raise CommandError("--concurrency must be at least 1.")
        if options["embedded"]:
            stop_with_parent()
        sys.exit(work(options["queue"] or Queue.values, options["concurrency"]))
