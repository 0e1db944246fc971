from typing import Any

from django.contrib.auth.management.commands import createsuperuser
from django.contrib.auth.models import User
from django.core.management.base import CommandError

from annotation.base import audit
from annotation.base.audit.commands import AuditedCommand
from annotation.core.accounts.usernames import is_taken


class Command(AuditedCommand, createsuperuser.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        super().handle(*args, **options)
        user = User.objects.latest("pk")
        # Checked afterwards, since Django's command asks for the name itself.
        if is_taken(user.username, other_than=user):
            user.delete()
            raise CommandError("That username is already taken, in other capitals.")
        audit.record("created", user)
