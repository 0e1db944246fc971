from typing import Any

from django.core.management.base import BaseCommand

from annotation.base.audit.trail import following


class AuditedCommand(BaseCommand):
    """A management command whose changes go into the audit log."""

    def execute(self, *args: Any, **options: Any) -> Any:
        with following() as trail:
            output = super().execute(*args, **options)
        trail.record(action=f"manage:{self.__module__.rpartition('.')[2]}", by_admin=True)
        return output
