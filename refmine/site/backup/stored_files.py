"""A storage's files, whichever storage it is."""

from collections.abc import Iterable, Iterator
from posixpath import join

from django.core.files.storage import Storage
from django.db import models

from refmine.site.backup.tables import Model


def names_in(storage: Storage, folder: str = "") -> Iterator[str]:
    try:
        folders, files = storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (join(folder, name) for name in files)
    for name in folders:
        yield from names_in(storage, join(folder, name))


def named_by(tables: Iterable[Model]) -> set[str]:
    """The files that rows point to."""
    return {
        name
        for model in tables
        for field in model._meta.local_concrete_fields
        if isinstance(field, models.FileField)
        for name in model._base_manager.values_list(field.name, flat=True).iterator()
        if name
    }
