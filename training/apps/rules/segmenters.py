"""What the RULE_SEGMENTERS setting names: see `annotation.base.segmenting`."""

from contextlib import suppress

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from annotation.base.jobs.services import enqueue
from refmine.errors import ModelError
from refmine.segmenters import Segmenter
from training.apps.registry.loading import segmenter_of
from training.apps.registry.models import Kind, Version
from training.apps.rules import tasks
from training.apps.rules.models import Helper


def exist(project: OuterRef) -> Exists:
    return Exists(Helper.objects.filter(project=project))


def named(project_id: int) -> dict[str, Segmenter]:
    found = {}
    for version in Version.objects.filter(helpers__project=project_id).order_by("kind"):
        # People can still correct references while one is out of order.
        with suppress(ModelError):
            found[_title(version)] = segmenter_of(version)
    return found


def consult(project_id: int, document_id: int | None) -> None:
    if helper := Helper.objects.filter(project=project_id).select_related("project").first():
        call = tasks.find_disagreements.bind(project_id=project_id, document_id=document_id)
        enqueue(call, scope=helper.project.scope)


def _title(version: Version) -> str:
    title = _("Automaton %(name)s") if version.kind == Kind.AUTOMATON else _("Base %(name)s")
    return title % {"name": version.title or version.stem}
