"""What a project's manager may do with bases and automata."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.files.services import stored
from annotation.base.jobs.attempts import storable
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import enqueue
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project
from refmine.errors import ModelError, RefmineError
from refmine.segmenters.automata import Automaton, load_automaton, syntax
from refmine.segmenters.files import MAX_MODEL_BYTES, model_text
from training.apps.base.access import require_manager
from training.apps.datasets.services import require_approvals
from training.apps.registry import loading
from training.apps.registry.access import visible_versions
from training.apps.registry.models import Kind, Version
from training.apps.registry.versions import upload_text
from training.apps.rules import tasks
from training.apps.rules.models import Upload

MAX_NAME_LENGTH = 80
MAX_FILES = 50
_HEAD = 2_000
#: In characters. The debugger sends the whole text at each change.
_LONGEST_DRAFT = 500_000


def offered(access: Access) -> QuerySet[Version]:
    """The project's bases and automata, its helpers, and the site's that the user can see."""
    project = access.project
    of_site = Q(project=None, pk__in=visible_versions(access.user).values("pk"))
    within_reach = Q(project=project) | of_site | Q(pk__in=project.helpers.values("version"))
    return Version.objects.filter(within_reach).exclude(kind=Kind.NEURAL)


def helpers_of(project: Project) -> dict[str, Version | None]:
    by_kind = {each.kind: each for each in Version.objects.filter(helpers__project=project)}
    return {"automaton": by_kind.get(Kind.AUTOMATON), "base": by_kind.get(Kind.FLUX)}


def choose_helpers(access: Access, automaton: Version | None, base: Version | None) -> Job | None:
    """The job that puts the queue in order, or None if nothing changed."""
    project, chosen = access.project, [each for each in (automaton, base) if each]
    for version in chosen:
        loading.segmenter_of(version)  # One that cannot be loaded would be silently missed.
    with transaction.atomic():
        list(Project.objects.filter(pk=project.pk).select_for_update(no_key=True))
        if helpers_of(project) == {"automaton": automaton, "base": base}:
            return None
        project.helpers.all().delete()
        for version in chosen:
            project.helpers.create(version=version)
        audit.record("changed", project, "rule_segmenters")
        call = tasks.find_disagreements.bind(project_id=project.pk, document_id=None)
        return enqueue(call, user=access.user, scope=project.scope)


def upload(access: Access, file: "File[Any]") -> Version:
    """Add a base or an automaton, byte for byte."""
    content = file.read(MAX_MODEL_BYTES + 1)
    return upload_text(access.user, content, _file_name(file.name or ""), access.project)


def draft_in(file: "File[Any]") -> str | None:
    """The text of a file that is meant as an automaton, whatever mistakes it has."""
    file.seek(0)
    name = file.name or ""
    try:
        text = storable(model_text(file.read(MAX_MODEL_BYTES + 1), name))
    except ModelError:
        return None
    is_meant = name.lower().endswith(".amd") or syntax.looks_like(text[:_HEAD].lstrip())
    return text if is_meant and len(text) <= _LONGEST_DRAFT else None


def succeed_in_editor(access: Access, old: Version | None, new: Version) -> bool:
    """If the editor offers the old automaton's readings, it offers the new one's from now on."""
    helpers = helpers_of(access.project)
    if old and helpers["automaton"] == old:
        choose_helpers(access, new, helpers["base"])
    return helpers["automaton"] is not None and helpers["automaton"] in (old, new)


def checked_automaton(text: str, source: str = "automaton") -> Automaton:
    try:
        return load_automaton(storable(text), source)
    except ModelError as error:
        # A ModelError would say that the site's model is broken.
        raise RefmineError(str(error)) from None


def save_automaton(access: Access, name: str, text: str) -> Version:
    source = _file_name(name.removesuffix(".amd") + ".amd")
    checked_automaton(text, source)
    content = storable(text).replace("\r\n", "\n").encode()
    return upload_text(access.user, content, source, access.project)


def automaton_text(access: Access, version: Version) -> str:
    """For those who may download it."""
    require_manager(access.user, version.project)
    return model_text(loading.content_of(version), version.name)


def build_from_files(access: Access, files: Sequence["File[Any]"], name: str = "") -> Job:
    if len(files) > MAX_FILES:
        raise RefmineError(_("Send at most %(count)s files at once.") % {"count": MAX_FILES})
    project, names = access.project, [_file_name(file.name or "") for file in files]
    source = _file_name(f"{name or names[0].rsplit('.', 1)[0]}.json")
    with ExitStack() as stack:
        kept = [stack.enter_context(stored(file, "rules/uploads")) for file in files]
        with transaction.atomic():
            call = tasks.build_from_files.bind(project_id=project.pk, source=source)
            job = enqueue(call, user=access.user, scope=project.scope)
            for shown, file in zip(names, kept, strict=True):
                Upload.objects.create(project=project, job=job, name=shown, file=file)
    return job


def build_from_approved(access: Access, name: str = "") -> Job:
    project = access.project
    require_approvals([project])
    source = _file_name(f"{name or project.name[:MAX_NAME_LENGTH]}.json")
    call = tasks.build_from_approved.bind(project_id=project.pk, source=source)
    return enqueue(call, user=access.user, scope=project.scope)


def _file_name(name: str) -> str:
    """Fit for a download. The end is kept, for the extension helps to tell the format."""
    return re.sub(r"[\x00-\x1f\x7f/\\]", "-", storable(name))[-100:]
