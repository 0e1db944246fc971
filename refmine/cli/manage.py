"""`refmine manage`: Django's commands, without a checkout."""

import typer

from refmine.cli._site import require_posix

app = typer.Typer()

# These leave the database as they find it, or are how an admin repairs it.
_WITHOUT_MIGRATING = {
    *("help", "--help", "-h", "version", "--version", "check", "diffsettings", "spectacular"),
    *("migrate", "makemigrations", "showmigrations", "sqlmigrate", "squashmigrations", "dbshell"),
}


@app.command(
    add_help_option=False,
    context_settings={"allow_extra_args": True, "ignore_unknown_options": True},
)
def manage(context: typer.Context) -> None:
    """Run a Django command, such as createsuperuser or create_token."""
    require_posix()

    from django.core.management import ManagementUtility

    from refmine.site import startup

    startup.start_django()
    if context.args and context.args[0] not in _WITHOUT_MIGRATING:
        startup.migrate()
    ManagementUtility(["refmine manage", *context.args]).execute()
