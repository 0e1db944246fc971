"""Write a backup of a site that may be running."""

import os
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO, NamedTuple

from django.core.files.storage import Storage, storages
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from annotation.base.files.models import Piece
from refmine.errors import RefmineError
from refmine.site.backup import stored_files, tables
from refmine.site.backup.archive import FILES, MANIFEST, Manifest, Table, table_member
from refmine.site.backup.pinning import pinned

_SNAPSHOT_TRIES = 3


class Snapshot(NamedTuple):
    migrations: list[tables.Migration]
    models: dict[str, tables.Model]
    storage: Storage
    files: list[str]
    #: Named by a row, but not in the storage.
    missing: list[str]


def write_backup(stream: IO[bytes]) -> tuple[Manifest, list[str]]:
    """Also returns the names of the files that the site has lost."""
    with (
        _snapshot() as snapshot,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as zipped,
    ):
        created_at = timezone.now().isoformat(timespec="seconds")
        written = {name: _write_table(zipped, model) for name, model in snapshot.models.items()}
        for name in snapshot.files:
            with (
                snapshot.storage.open(name) as source,
                zipped.open(FILES + name, "w", force_zip64=True) as member,
            ):
                shutil.copyfileobj(source, member)
        manifest = Manifest(
            version("refmine"), created_at, snapshot.migrations, written, len(snapshot.files)
        )
        zipped.writestr(MANIFEST, manifest.to_json())
    return manifest, snapshot.missing


@contextmanager
def whole_or_absent(path: Path) -> Iterator[IO[bytes]]:
    """A file for its owner alone, which takes its name only once it is safely on the disk."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".refmine-", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(descriptor)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def _write_table(zipped: zipfile.ZipFile, model: tables.Model) -> Table:
    count = 0
    with zipped.open(table_member(model._meta.db_table), "w", force_zip64=True) as member:
        for line in tables.dump(model):
            member.write(line)
            count += 1
    return Table(list(tables.fields_of(model)), count, tables.last_id(model))


@contextmanager
def _snapshot() -> Iterator[Snapshot]:
    """Start again if a file was deleted after the database's snapshot and before it was linked."""
    for tries_left in reversed(range(_SNAPSHOT_TRIES)):
        with _one_moment(), pinned(storages["default"]) as storage:
            loader = MigrationLoader(connection)
            migrations = _applied(loader)
            models = tables.models_at(loader, migrations)
            # Its rows are the files, which the archive holds as files.
            models.pop(Piece._meta.db_table, None)
            files = sorted(stored_files.names_in(storage))
            missing = sorted(stored_files.named_by(models.values()).difference(files))
            if not (missing and tries_left):
                yield Snapshot(migrations, models, storage, files, missing)
                return


@contextmanager
def _one_moment() -> Iterator[None]:
    """Read the database as it is now, holding up no writer."""
    if connection.vendor == "sqlite":
        connection.ensure_connection()
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        # The snapshot is taken at the first read.
        if "django_migrations" not in connection.introspection.table_names(cursor):
            name = connection.settings_dict["NAME"]
            raise RefmineError(f"there is no site to back up in {name}. Check --data-dir.")
        yield


def _applied(loader: MigrationLoader) -> list[tables.Migration]:
    applied = sorted(key for key in loader.applied_migrations if key[0] in loader.migrated_apps)
    if set(applied).difference(loader.disk_migrations):
        raise RefmineError("a later refmine has used this database. Make the backup with that one.")
    return applied
