"""What the commands that work on a site share."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from refmine.errors import RefmineError

DataDir = Annotated[
    Path | None,
    typer.Option(envvar="REFMINE_DATA_DIR", help="Where the database and files are kept."),
]


def use_data_folder(folder: Path | None) -> None:
    if folder:
        os.environ["REFMINE_DATA_DIR"] = str(folder.expanduser().absolute())


def require_posix() -> None:
    """The site needs file locks, process groups and inherited sockets as Unix has them."""
    if sys.platform == "win32":
        raise RefmineError(
            "the site does not run on Windows itself. Run it in WSL (wsl --install) or in Docker. "
            "The commands that need no site, such as `refmine parse`, are not affected."
        )
