"""What a command does before it can use the site."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager

import django
from django.conf import settings
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections
from django.db.migrations.executor import MigrationExecutor

from refmine.errors import RefmineError
from refmine.site.data_folder import folder_lock, mark_in_use

# Any number will do, so long as every process has the same.
MIGRATION_LOCK = 0x7265666D


def start_django() -> None:
    # Not a default: the variable may be left over from someone's other Django project.
    os.environ["DJANGO_SETTINGS_MODULE"] = "refmine.site.settings"
    django.setup()


def migrate() -> None:
    """Bring the database up to date, quietly."""
    mark_in_use(settings.DATA_DIR)
    with database_explained(), turn_to_migrate():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def database_explained() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        name = connection.settings_dict["NAME"]
        raise RefmineError(f"cannot use the database {name}: {error}") from error


@contextmanager
def turn_to_migrate() -> Iterator[None]:
    """Processes that start together take turns, on whatever machines they run."""
    if connection.vendor != "postgresql":
        with folder_lock(settings.DATA_DIR, "migrate"):
            yield
        return
    # A transaction's lock, since a pooler would not keep a session's. Closing frees it.
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as holder:
        holder.set_autocommit(False)
        holder.cursor().execute("SELECT pg_advisory_xact_lock(%s)", [MIGRATION_LOCK])
        yield
