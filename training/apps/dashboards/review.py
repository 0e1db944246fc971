"""Send test references to a project's reviewers, to have their gold labels checked."""

from collections.abc import Collection
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project, Role
from annotation.core.references import entries, totals
from annotation.core.references.bulk import MAX_SELECTED
from annotation.core.references.models import Entry, Status
from annotation.features.imports.services import add_references
from refmine.errors import RefmineError
from refmine.records.work_keys import work_of
from refmine.reference import Reference
from training.apps.evaluations import pairs
from training.apps.evaluations.models import Evaluation

_SETTLED = (Status.APPROVED, Status.MACHINE, Status.DISCARDED)


class Sent(NamedTuple):
    #: New to the project.
    added: int
    #: The project had settled them, and they are with its reviewers again.
    reopened: int
    #: The project is working on them already.
    waiting: int


def send_to_review(access: Access, evaluation: Evaluation, positions: Collection[int]) -> Sent:
    """Each keeps the name of its work, so no correction of its title moves it to another split."""
    access.require(Role.MANAGER)
    references = {gold.text: gold for gold in _gold_at(evaluation, positions)}
    with transaction.atomic():
        # Two requests at once must not both add a reference.
        Project.objects.select_for_update(no_key=True).get(pk=access.project.pk)
        held = _held(access.project, references)
        before = [_send_again(access, entry, references[entry.text]) for entry in held.values()]
        reopened = [status for status in before if status in _SETTLED]
        if new := [gold for text, gold in references.items() if text not in held]:
            name = _("To review, from %(dataset)s") % {"dataset": evaluation.dataset}
            add_references(access.project, new, name=name, user=access.user, for_review=True)
        totals.move(access.project.pk, before=before, after=[each.status for each in held.values()])
    audit.record("changed", access.project, "references")
    return Sent(len(new), len(reopened), len(held) - len(reopened))


def _gold_at(evaluation: Evaluation, positions: Collection[int]) -> list[Reference]:
    if not 0 < len(positions) <= MAX_SELECTED:
        raise RefmineError(_("Select between 1 and %(most)s references.") % {"most": MAX_SELECTED})
    if not all(0 <= position < evaluation.references for position in positions):
        raise RefmineError(_("One of those references is not in this test set."))
    return [pair.gold for pair in pairs.unpack(evaluation.pairs, sorted(set(positions)))]


def _held(project: Project, texts: Collection[str]) -> dict[str, Entry]:
    """The project's own entry for each text that it has: the approved one, if it has several."""
    probes = [Entry() for _text in texts]
    for probe, text in zip(probes, texts, strict=True):
        entries.set_text(probe, text)
    found = project.entries.filter(
        digest__in=[probe.digest for probe in probes], document__is_deleted=False
    ).select_for_update(of=["self"])
    ranked = sorted(found, key=lambda entry: (entry.status == Status.APPROVED, entry.pk))
    return {entry.text: entry for entry in ranked if entry.text in texts}


def _send_again(access: Access, entry: Entry, gold: Reference) -> str:
    """Returns the status that it had."""
    status = entry.status
    entry.work = entry.work or work_of(gold)
    if status in _SETTLED:
        entry.status = Status.FLAGGED if entry.not_a_reference else Status.ANNOTATED
        entry.version += 1
        entry.comments.create(user=access.user, text=_("Sent to review from a dashboard."))
    entry.save(update_fields=["work", "status", "version"])
    return status
