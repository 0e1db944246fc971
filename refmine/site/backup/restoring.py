"""Replace a site with a backup, wholly or not at all."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DatabaseError, DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from annotation.base.files.models import Piece
from annotation.core.projects.models import Project
from refmine.errors import InputError, RefmineError
from refmine.site.backup import stored_files, tables
from refmine.site.backup.archive import Archive, table_member
from refmine.site.data_folder import sole_use
from refmine.site.startup import MIGRATION_LOCK, turn_to_migrate

_BAD_ROW = (ValueError, TypeError, OverflowError, RecursionError, ValidationError)


def restore(archive: Archive, *, overwrite: bool) -> None:
    """Build the tables as they were at the backup, fill them, then migrate to this release."""
    models = _models_of(archive)
    with sole_use(settings.DATA_DIR), turn_to_migrate():
        if not overwrite and _holds_work():
            raise RefmineError(
                f"{connection.settings_dict['NAME']} already holds a site. Restore into an empty "
                "one, or pass --overwrite to replace everything in it."
            )
        _require_room(archive)
        archive.verify()
        with _new_server_tables() if connection.vendor == "postgresql" else _new_file():
            _build_tables(set(archive.manifest.migrations))
            _load_tables(archive, models)
            if connection.vendor == "postgresql":
                # A table cannot be altered while checks of its rows wait for the commit.
                connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE")
            call_command("migrate", interactive=False, verbosity=0)
            _load_files(archive)
        # Only now: until the new tables stood, the old ones needed their files.
        for name in set(stored_files.names_in(default_storage)).difference(archive.files):
            default_storage.delete(name)


def _models_of(archive: Archive) -> dict[str, tables.Model]:
    manifest, loader = archive.manifest, MigrationLoader(None)
    if set(manifest.migrations).difference(loader.graph.nodes):
        raise archive.too_new(manifest.release)
    models = tables.models_at(loader, manifest.migrations)
    models.pop(Piece._meta.db_table, None)
    listed = {name: sorted(table.columns) for name, table in manifest.tables.items()}
    if not listed or listed != {
        name: sorted(tables.fields_of(each)) for name, each in models.items()
    }:
        raise archive.damaged(None, "its tables are not those of its release")
    return models


def _holds_work() -> bool:
    try:
        present = connection.introspection.table_names()
        kept = [model for model in (User, Project) if model._meta.db_table in present]
        is_foreign = bool(present) and len(kept) < 2
        return is_foreign or any(model._default_manager.exists() for model in kept)
    except DatabaseError:
        return True  # A damaged database may still be worth saving.


def _require_room(archive: Archive) -> None:
    """A database server's disk cannot be seen from here; if it fills, the restore rolls back."""
    free = shutil.disk_usage(settings.DATA_DIR).free
    if connection.vendor == "sqlite" and archive.unpacked_size > free:
        cause = f"it unpacks to {archive.unpacked_size:,} bytes, and only {free:,} are free"
        raise InputError(archive.source, None, cause)


@contextmanager
def _new_file() -> Iterator[None]:
    """Work on a new SQLite file, which then takes the place of the old one."""
    path = Path(connection.settings_dict["NAME"])
    draft = path.with_name(f"{path.name}.restoring")
    connection.close()
    _unlink(draft, "", "-wal", "-shm")
    connection.settings_dict["NAME"] = draft
    try:
        yield
        connection.close()  # which moves the log into the file
        _unlink(path, "-wal", "-shm")
        draft.replace(path)
    finally:
        connection.close()
        connection.settings_dict["NAME"] = path
        _unlink(draft, "", "-wal", "-shm")


@contextmanager
def _new_server_tables() -> Iterator[None]:
    """Drop and rebuild PostgreSQL's tables in one transaction."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
            "AND usename = current_user AND backend_type = 'client backend' "
            # One other connection is this process's own, and holds its turn to migrate.
            "AND pid <> pg_backend_pid() AND pid NOT IN "
            "(SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND granted AND objid = %s)",
            [MIGRATION_LOCK],
        )
        if cursor.fetchone() != (0,):
            raise RefmineError("other processes are using the database. Stop the site first.")
        for table in connection.introspection.table_names(cursor):
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)} CASCADE")
        yield
        # Without statistics, the first queries would scan whole tables.
        cursor.execute("ANALYZE")


def _build_tables(applied: set[tables.Migration]) -> None:
    executor = MigrationExecutor(connection)
    nodes = executor.loader.graph.node_map
    # Only the last ones: Django would take any earlier target as a wish to go back to it.
    executor.migrate([key for key in sorted(applied) if applied.isdisjoint(nodes[key].children)])


@transaction.atomic
def _load_tables(archive: Archive, models: dict[str, tables.Model]) -> None:
    for name, table in archive.manifest.tables.items():
        try:
            tables.load(models[name], table.columns, archive.rows(name))
            tables.continue_ids(models[name], table.last_id)
        except (*_BAD_ROW, DataError, IntegrityError) as error:
            cause = f"a row cannot be stored: {error}"
            raise InputError(archive.source, table_member(name), cause) from error
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise archive.damaged(None, str(error)) from error


def _load_files(archive: Archive) -> None:
    for name in archive.files:
        # A name is never reused for other content, so this can only mend a file.
        default_storage.delete(name)
        with archive.open_file(name) as stream:
            default_storage.save(name, File(stream))


def _unlink(path: Path, *endings: str) -> None:
    for ending in endings:
        path.with_name(path.name + ending).unlink(missing_ok=True)
