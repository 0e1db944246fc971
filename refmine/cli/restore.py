"""`refmine restore`: a site from its backup, on SQLite or on PostgreSQL."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Annotated

import typer

from refmine.cli._site import DataDir, require_posix, use_data_folder
from refmine.errors import RefmineError

app = typer.Typer()


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(help="What `refmine backup` wrote; - is standard input.")],
    data_dir: DataDir = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace a site that has users or projects.")
    ] = False,
) -> None:
    """Put a backup into the data folder, or into DATABASE_URL. Stop the site first."""
    require_posix()

    from django.conf import settings

    from refmine.site import startup

    use_data_folder(data_dir)
    startup.start_django()

    from refmine.site.backup import restoring
    from refmine.site.backup.archive import open_archive

    try:
        with (
            _seekable(file, settings.DATA_DIR) as stream,
            open_archive(stream, str(file)) as archive,
            startup.database_explained(),
        ):
            restoring.restore(archive, overwrite=overwrite)
    except OSError as error:
        raise RefmineError(f"cannot restore {file}: {error.strerror or error}.") from error
    typer.echo(f"Restored the site as it was at {archive.manifest.created_at}.", err=True)


@contextmanager
def _seekable(file: Path, scratch: Path) -> Iterator[IO[bytes]]:
    with sys.stdin.buffer if str(file) == "-" else file.open("rb") as given:
        if given.seekable():
            yield given
            return
        with tempfile.TemporaryFile(dir=scratch) as copy:
            shutil.copyfileobj(given, copy)
            yield copy
