"""Hard links that keep a site's files in place while a backup reads them."""

import fcntl
import os
import re
import shutil
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.files.storage import FileSystemStorage, Storage

from refmine.site.backup.stored_files import names_in

_PREFIX = "backup-links-"
#: As the first release named them. A person's `backup-20240131` is not one.
_EARLIER_NAME = re.compile(r"backup-(?![\d_]{8})[a-z\d_]{8}")


@contextmanager
def pinned(storage: Storage) -> Iterator[Storage]:
    """The storage's files as they are now, where the running site cannot delete them."""
    if not isinstance(storage, FileSystemStorage):
        yield storage  # It is in the database, and shares its moment.
        return
    remove_abandoned_pins()
    with _lock_file() as lock:
        fcntl.flock(lock, fcntl.LOCK_SH)
        with tempfile.TemporaryDirectory(dir=settings.DATA_DIR, prefix=_PREFIX) as folder:
            _pin(storage, Path(folder))
            yield FileSystemStorage(folder)


def remove_abandoned_pins() -> None:
    """A backup that was killed leaves its links, and with them files that people have deleted."""
    with _lock_file() as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return  # A backup is running.
        for folder in filter(_holds_pins, Path(settings.DATA_DIR).glob("backup-*")):
            shutil.rmtree(folder, ignore_errors=True)


def _lock_file() -> IO[str]:
    """Opened only to read, since another user's backup may have made it."""
    return os.fdopen(os.open(settings.DATA_DIR / "backup.lock", os.O_RDONLY | os.O_CREAT, 0o644))


def _holds_pins(folder: Path) -> bool:
    mode = folder.lstat().st_mode
    if not stat.S_ISDIR(mode) or stat.S_IMODE(mode) != stat.S_IRWXU:
        return False
    return folder.name.startswith(_PREFIX) or (
        bool(_EARLIER_NAME.fullmatch(folder.name))
        and all(Path(settings.MEDIA_ROOT, each.name).is_dir() for each in folder.iterdir())
    )


def _pin(storage: Storage, folder: Path) -> None:
    for name in names_in(storage):
        (link := folder / name).parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileNotFoundError):
            try:
                os.link(storage.path(name), link)
            except OSError:  # Another file system, or one without links.
                shutil.copyfile(storage.path(name), link)
