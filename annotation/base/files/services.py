"""Files in Django's storage, which workers share even where they share no disk."""

import hashlib
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, TypeVar

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models, transaction
from django.db.models.signals import post_delete

Row = TypeVar("Row", bound=models.Model)


@contextmanager
def stored(stream: IO[bytes], folder: str, suffix: str = "") -> Iterator[str]:
    """Store a file under a new name. It stays only if the block, which records it, succeeds."""
    name = f"{folder}/{uuid.uuid4().hex}{suffix}"
    try:
        name = default_storage.save(name, File(stream))
        yield name
    except BaseException:
        discard(name)
        raise


def checksum_of(file: "File[Any]") -> str:
    """It leaves the file at its start."""
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()


def fetch(name: str, path: Path) -> None:
    with default_storage.open(name) as source, path.open("wb") as copy:
        shutil.copyfileobj(source, copy)


def discard(name: str | None) -> None:
    if name:
        with suppress(OSError):
            default_storage.delete(name)


def discards_its_files(model: type[Row]) -> type[Row]:
    """Have a row's files deleted with it, also when it goes with its project."""
    fields = [field.name for field in model._meta.fields if isinstance(field, models.FileField)]

    def discard_files(instance: models.Model, **_: Any) -> None:
        for field in fields:
            transaction.on_commit(partial(discard, getattr(instance, field).name))

    post_delete.connect(discard_files, sender=model, weak=False)
    return model
