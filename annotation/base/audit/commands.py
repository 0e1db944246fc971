from typing import Any

from django.core.management.base import BaseCommand

from annotation.base.audit.changes import collecting
from annotation.base.audit.models import Event


class AuditedCommand(BaseCommand):
    """A management command whose changes go into the audit log."""

    def execute(self, *args: Any, **options: Any) -> Any:
        with collecting() as changes:
            output = super().execute(*args, **options)
        Event.store(changes, action=f"manage:{self.__module__.rpartition('.')[2]}", by_admin=True)
        return output
