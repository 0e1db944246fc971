from typing import Any

from django.contrib.auth.management.commands import createsuperuser
from django.contrib.auth.models import User

from annotation.base import audit
from annotation.base.audit.commands import AuditedCommand


class Command(AuditedCommand, createsuperuser.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        super().handle(*args, **options)
        audit.record("created", User.objects.latest("pk"))
