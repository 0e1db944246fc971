"""`refmine backup`: the database and the stored files, in one archive."""

import signal
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from refmine.cli._site import DataDir, require_posix, use_data_folder
from refmine.errors import RefmineError

app = typer.Typer()


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(help="The archive to write; - is standard output.")],
    data_dir: DataDir = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace the file.")] = False,
) -> None:
    """Write the site's database and files to an archive. The site may be running."""
    require_posix()

    from refmine.site import startup

    use_data_folder(data_dir)
    startup.start_django()

    from refmine.site.backup.writing import whole_or_absent, write_backup

    # Ending by an exception removes the links and the half-written archive.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda number, _frame: sys.exit(128 + number))
    is_piped = str(file) == "-"
    try:
        if not is_piped:
            _check_target(file, overwrite)
        target = nullcontext(sys.stdout.buffer) if is_piped else whole_or_absent(file.resolve())
        with startup.database_explained(), target as stream:
            manifest, missing = write_backup(stream)
    except OSError as error:
        raise RefmineError(f"cannot back up to {file}: {error.strerror or error}.") from error
    for name in missing:
        typer.echo(f"refmine: the site has lost the stored file {name}", err=True)
    rows = sum(table.rows for table in manifest.tables.values())
    typer.echo(f"Backed up {rows:,} rows and {manifest.file_count:,} files.", err=True)


def _check_target(file: Path, overwrite: bool) -> None:
    if file.exists() and not file.is_file():
        raise RefmineError(f"{file} is not an ordinary file. Name one, or - for standard output.")
    if file.exists() and file.stat().st_size and not overwrite:
        raise RefmineError(f"{file} already exists. Pass --overwrite to replace it.")
