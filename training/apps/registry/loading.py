"""From a version to its segmenter or its files."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, cast

from django.contrib.auth.models import User
from django.core.files.storage import default_storage
from django.db.models import Q, QuerySet
from django.http import FileResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _

from annotation.base.sql import Param, cached_query
from refmine.errors import ModelError, RefmineError
from refmine.segmenters import (
    Segmenter,
    archives,
    load_segmenter,
    segmenter_from_bytes,
)
from training.apps.registry.access import visible_versions
from training.apps.registry.deployments import chosen_version
from training.apps.registry.models import Kind, Version
from training.apps.registry.shipped import as_installed, installed_folder, installed_versions

_KEPT_LOADED = 6


def provide(project_id: int | None) -> Segmenter:
    """The SEGMENTER_PROVIDER. It asks the database each time, so a promotion needs no restart."""
    version = chosen_version(project_id)
    return segmenter_of(version) if version else load_segmenter()


def provide_label(project_id: int, name: str) -> str:
    """The MODEL_LABEL_PROVIDER."""
    found = _named(project_id, name) or [each for each in installed_versions() if each.name == name]
    return found[0].label if found else name


@cached_query
def _named(project: Param, name: Param) -> QuerySet[Version]:
    usable = Version.objects.filter(Q(project=project) | Q(project=None), name=name)
    return usable.only("name", "title", "kind", "architecture")


def provide_pinned(user: User, model: str) -> Segmenter:
    """The PINNED_SEGMENTER_PROVIDER. `model` is a version's name or id, or an architecture."""
    by_architecture = {each.architecture: each.name for each in installed_versions()}
    model = by_architecture.get(model, model)
    is_id = model.isascii() and model.isdecimal() and len(model) < 19
    named = visible_versions(user).filter(**{"pk" if is_id else "name": model})
    if version := named.order_by("-is_available").first():
        require_available(version)
        return segmenter_of(version)
    raise RefmineError(_("There is no model “%(name)s” that you may use.") % {"name": model})


def segmenter_of(version: Version) -> Segmenter:
    if version.comes_with_refmine:
        require_available(version, ModelError)
        return load_segmenter() if version.is_shipped else _load_bundled(installed_folder(version))
    # A stored file never changes, so its name is all that the cache needs.
    source = version.settings.get("source", version.name)
    return _load(str(version.file.name), version.kind, source)


@contextmanager
def folder_of(version: Version) -> Iterator[Path]:
    """A neural model's files, for as long as the block lasts."""
    require_available(version)
    if version.comes_with_refmine:
        yield installed_folder(version)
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
    if version.comes_with_refmine:
        stream = cast(BinaryIO, tempfile.TemporaryFile())  # noqa: SIM115  (the response closes it)
        archives.pack(installed_folder(version), stream)
        stream.seek(0)
    else:
        stream = _open(str(version.file.name), version.name)
    name = version.settings.get("source") or f"{slugify(version.name.replace('@', '-'))}.zip"
    return FileResponse(
        stream, as_attachment=True, filename=name, content_type="application/octet-stream"
    )


def require_available(version: Version, error: type[RefmineError] = RefmineError) -> None:
    if version.pk != as_installed(version).pk:
        message = _("%(name)s came with another release of refmine, and is no longer installed.")
        raise error(message % {"name": version})


@lru_cache(maxsize=_KEPT_LOADED)
def _load_bundled(folder: Path) -> Segmenter:
    return load_segmenter(folder)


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
