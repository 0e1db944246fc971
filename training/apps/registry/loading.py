"""From a version to its segmenter or its files."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, cast

from django.contrib.auth.models import User
from django.core.files.storage import default_storage
from django.http import FileResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _

from refmine.errors import ModelError, RefmineError
from refmine.segmenters import (
    SHIPPED_MODEL,
    Segmenter,
    archives,
    load_segmenter,
    segmenter_from_bytes,
)
from training.apps.registry.access import visible_versions
from training.apps.registry.deployments import chosen_version
from training.apps.registry.models import Kind, Version
from training.apps.registry.shipped import shipped_version

_KEPT_LOADED = 6


def provide(project_id: int | None) -> Segmenter:
    """The SEGMENTER_PROVIDER. It asks the database each time, so a promotion needs no restart."""
    version = chosen_version(project_id)
    return segmenter_of(version) if version else load_segmenter()


def provide_pinned(user: User, model: str) -> Segmenter:
    """The PINNED_SEGMENTER_PROVIDER. `model` is a version's name or its id."""
    shipped_version()
    is_id = model.isascii() and model.isdecimal() and len(model) < 19
    named = visible_versions(user).filter(**{"pk" if is_id else "name": model})
    if version := named.order_by("-is_available").first():
        require_available(version)
        return segmenter_of(version)
    raise RefmineError(_("There is no model “%(name)s” that you may use.") % {"name": model})


def segmenter_of(version: Version) -> Segmenter:
    if version.is_shipped:
        require_available(version, ModelError)
        return load_segmenter()
    # A stored file never changes, so its name is all that the cache needs.
    source = version.settings.get("source", version.name)
    return _load(str(version.file.name), version.kind, source)


@contextmanager
def folder_of(version: Version) -> Iterator[Path]:
    """A neural model's files, for as long as the block lasts."""
    require_available(version)
    if version.is_shipped:
        yield SHIPPED_MODEL
        return
    with tempfile.TemporaryDirectory(prefix="refmine-model-") as scratch:
        with _open(str(version.file.name), version.name) as stream:
            archives.unpack(stream, version.name, Path(scratch))
        yield Path(scratch)


def content_of(version: Version) -> bytes:
    """The file of a base or an automaton."""
    with _open(str(version.file.name), version.name) as stream:
        return stream.read()


def download(version: Version) -> FileResponse:
    require_available(version)
    if version.is_shipped:
        stream = cast(BinaryIO, tempfile.TemporaryFile())  # noqa: SIM115  (the response closes it)
        archives.pack(SHIPPED_MODEL, stream)
        stream.seek(0)
    else:
        stream = _open(str(version.file.name), version.name)
    name = version.settings.get("source") or f"{slugify(version.name.replace('@', '-'))}.zip"
    return FileResponse(
        stream, as_attachment=True, filename=name, content_type="application/octet-stream"
    )


def require_available(version: Version, error: type[RefmineError] = RefmineError) -> None:
    if version.is_shipped and version.pk != shipped_version().pk:
        message = _("%(name)s came with another release of refmine, and is no longer installed.")
        raise error(message % {"name": version})


@lru_cache(maxsize=_KEPT_LOADED)
def _load(file: str, kind: str, source: str) -> Segmenter:
    with _open(file, source) as stream:
        if kind == Kind.NEURAL:
            return archives.open_archive(stream, source)
        return segmenter_from_bytes(stream.read(), source)


def _open(file: str, name: str) -> BinaryIO:
    try:
        return cast(BinaryIO, default_storage.open(file))
    except OSError as error:
        message = _("The file of the model %(name)s cannot be read.")
        raise ModelError(message % {"name": name}) from error
