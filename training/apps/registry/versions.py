"""Add versions to the registry, rename them, archive them and delete them."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO, cast

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.files.services import discard, stored
from annotation.base.jobs.attempts import storable
from annotation.base.jobs.models import Status as JobStatus
from annotation.core.projects.models import Project
from refmine.errors import ModelError, RefmineError
from refmine.segmenters import archives, segmenter_from_bytes
from refmine.segmenters.archives.trial import try_model
from refmine.segmenters.archives.weights import check_weights
from refmine.segmenters.files import MAX_MODEL_BYTES
from refmine.segmenters.flux import FluxSegmenter
from training.apps.base.access import require_manager
from training.apps.datasets.models import ALL_FOR_TESTING, Dataset
from training.apps.registry.deployments import is_way_back, refresh_statuses
from training.apps.registry.facts import file_facts, folder_facts
from training.apps.registry.loading import folder_of
from training.apps.registry.models import MAX_TITLE_LENGTH, Kind, Promotion, Status, Version
from training.apps.registry.shipped import bundled_versions, shipped_version
from training.apps.registry.signals import version_added
from training.neural.rehearsal import read_rehearsal


@contextmanager
def stored_model(folder: Path) -> Iterator[dict[str, Any]]:
    """A model folder's fields for `register`. Its file is kept only if the block succeeds."""
    shipped_version()  # It comes first.
    with tempfile.TemporaryFile() as stream:
        archives.pack(folder, cast(BinaryIO, stream))
        facts = folder_facts(folder)
        with stored(stream, "models", ".zip") as name:
            yield facts | {"file": name}


@transaction.atomic
def register(
    fields: dict[str, Any],
    *,
    project: Project | None,
    user: User | None,
    parent: Version | None = None,
    datasets: Sequence[Dataset] = (),
) -> Version:
    version = Version.objects.create(**fields, project=project, parent=parent, created_by=user)
    audit.record("created", version)
    version.datasets.set(datasets)
    usual = Dataset.objects.ready().exclude(recipe__has_key=ALL_FOR_TESTING)
    tests = datasets or usual.filter(project=project, test_count__gt=0)[:1]
    news = {"version": version, "datasets": list(tests), "user": user}
    transaction.on_commit(partial(version_added.send_robust, Version, **news))
    return version


def upload(user: User, file: "File[Any]", project: Project | None = None) -> Version:
    """Check an archive and add its model, unless the registry has that very model already."""
    require_manager(user, None)
    source = storable(file.name or "")[-100:]
    is_archive = file.read(2) == b"PK" or source.lower().endswith(".zip")
    file.seek(0)
    if not is_archive:
        return upload_text(user, file.read(MAX_MODEL_BYTES + 1), source, project)
    with tempfile.TemporaryDirectory(prefix="refmine-model-") as scratch:
        try:
            archives.unpack(cast(BinaryIO, file), source, folder := Path(scratch))
            _check_trainable(folder, source)
            try_model(folder, source)
        except ModelError as error:
            # The fault is the sender's, where a ModelError means that the site's model is broken.
            raise RefmineError(_("The archive was refused. %(why)s") % {"why": error}) from None
        with stored_model(folder) as fields:
            bundled_versions()
            known = Version.objects.filter(
                Q(project=project) | Q(is_shipped=True) | Q(is_bundled=True)
            )
            if same := known.filter(name=fields["name"], is_available=True).first():
                return _mend(same, fields)
            parent = known.filter(checksum=fields["settings"]["parent"] or "").last()
            return register(fields, project=project, user=user, parent=parent)


def _check_trainable(folder: Path, source: str) -> None:
    """The files that only retraining reads, and that a trial run therefore leaves unopened."""
    check_weights(folder, source)
    try:
        read_rehearsal(folder)
    except RefmineError as error:
        raise ModelError(f"{source}: {error}".replace(f"{folder}/", "")) from None


def _mend(version: Version, fields: dict[str, Any]) -> Version:
    """A good copy takes the place of one that is damaged, or that came without its weights."""
    adds_weights = fields["settings"]["trainable"] and not version.can_be_retrained
    if version.comes_with_refmine or (_is_whole(version) and not adds_weights):
        raise RefmineError(_("The registry already has %(name)s.") % {"name": version})
    replaced = version.file.name
    audit.update(version, {name: fields[name] for name in ("file", "size", "settings")})
    discard(replaced)
    return version


def _is_whole(version: Version) -> bool:
    try:
        with folder_of(version) as folder:
            _check_trainable(folder, version.name)
    except ModelError:
        return False
    return True


def upload_text(user: User, content: bytes, source: str, project: Project | None) -> Version:
    """Add a FLUX-CiM base or an automaton, whichever the content is."""
    try:
        is_base = isinstance(segmenter_from_bytes(content, source), FluxSegmenter)
    except ModelError as error:
        raise RefmineError(storable(str(error))) from None
    kind = Kind.FLUX if is_base else Kind.AUTOMATON
    return add_file(content, source, kind, project=project, user=user)


def add_file(
    content: bytes,
    source: str,
    kind: Kind,
    *,
    project: Project | None = None,
    user: User | None = None,
    datasets: Sequence[Dataset] = (),
) -> Version:
    """Add a model that is one text file, or return the owner's version that has this content."""
    shipped_version()
    facts = file_facts(content, source, segmenter_from_bytes(content, source))
    if same := Version.objects.filter(project=project, checksum=facts["checksum"]).first():
        return same
    with stored(BytesIO(content), "models") as name:
        fields = facts | {"file": name, "kind": kind}
        return register(fields, project=project, user=user, datasets=datasets)


def rename(user: User, version: Version, title: str) -> None:
    """A blank title brings back the default. `name@checksum` stays as it is."""
    require_manager(user, version.project)
    title = " ".join(storable(title).split())
    if len(title) > MAX_TITLE_LENGTH:
        message = _("A name may have at most %(limit)s characters.")
        raise RefmineError(message % {"limit": MAX_TITLE_LENGTH})
    audit.update(version, {"title": title})


def set_status(user: User, version: Version, status: Status) -> None:
    """Archive a version, or make it a candidate again."""
    require_manager(user, version.project)
    refresh_statuses()
    idle = Version.objects.filter(pk=version.pk).exclude(status=Status.PRODUCTION)
    if not idle.update(status=status):
        raise RefmineError(_("This version is in use. Promote another one first."))
    version.status = status
    audit.record("changed", version, "status")


@transaction.atomic
def delete_version(user: User, version: Version) -> None:
    """Predictions keep its name. Clients that pinned it get an error from now on."""
    require_manager(user, version.project)
    if reason := _reason_to_keep(version):
        raise RefmineError(reason)
    audit.record("deleted", version)
    version.promotions.update(deleted_version=version.label)
    version.delete()


def _reason_to_keep(version: Version) -> str | None:
    if version.comes_with_refmine:
        return _("This version is shipped with refmine, so it cannot be deleted.")
    if version.helpers.exists():
        return _("A project’s editor uses this version. Choose another there first.")
    if Promotion.objects.in_force().filter(version=version).exists():
        return _("This version is in use. Promote another one first.")
    if is_way_back(version):
        return _("“Roll back” would return to this version, so it stays until the next promotion.")
    if run := version.continuations.exclude(job__status=JobStatus.SUCCEEDED).first():
        message = _("The unfinished run “%(name)s” starts from it. Finish or delete that run.")
        return message % {"name": run}
    if version.status != Status.ARCHIVED:
        return _("Archive this version before you delete it.")
    return None
