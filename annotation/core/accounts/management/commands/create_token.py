from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandError, CommandParser

from annotation.base.audit.commands import AuditedCommand
from annotation.core.accounts.forms import TokenForm
from annotation.core.accounts.services import create_token


class Command(AuditedCommand):
    help = "Print a new API token for a user."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--name", default="Command line", help="What will use the token.")
        parser.add_argument("--read-only", action="store_true", help="It can change nothing.")
        parser.add_argument("--project", type=int, help="The id of the only project it reaches.")
        parser.add_argument("--days", type=int, help="It expires after this many days.")

    def handle(self, *args: Any, username: str, name: str, **options: Any) -> None:
        user = User.objects.filter(username=User.normalize_username(username)).first()
        if user is None:
            raise CommandError(
                f"There is no user named {username}. Add one with `refmine manage createsuperuser`."
            )
        if not user.is_active:
            raise CommandError(f"{username} is inactive, so a token would not work.")
        form = TokenForm(user, {"name": name, **options})
        for field, errors in form.errors.items():
            raise CommandError(f"--{field}: {errors[0]}")
        self.stdout.write(create_token(user, **form.token_fields())[1])
