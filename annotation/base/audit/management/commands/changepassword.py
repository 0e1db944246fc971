import getpass
from typing import Any

from django.contrib.auth.management.commands import changepassword
from django.contrib.auth.models import User

from annotation.base import audit
from annotation.base.audit.commands import AuditedCommand


class Command(AuditedCommand, changepassword.Command):
    def handle(self, *args: Any, **options: Any) -> Any:
        message = super().handle(*args, **options)
        user = User.objects.get(username=options["username"] or getpass.getuser())
        audit.record("changed", user, "password")
        return message
