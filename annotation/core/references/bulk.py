"""Act on many references at once. Each function says how many it acted on."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import F, Q
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from annotation.core.references import entries, queue, saving, totals
from annotation.core.references.changes import Change
from annotation.core.references.models import Action, Revision, State, Status
from annotation.core.references.models.entries import TO_REVIEW
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.selectors import selected
from refmine.errors import RefmineError

MAX_SELECTED = 500
#: The actions, and who may take each.
ROLES = {
    "accept": Role.ANNOTATOR,
    "assign": Role.REVIEWER,
    "requeue": Role.MANAGER,
    "delete": Role.MANAGER,
}


def accept(access: Access, ids: Collection[int]) -> int:
    """Accept the labels as they are: a reviewer approves them, an annotator hands them in.

    What needs a closer look, or is in someone else's hands, is left alone.
    """
    audit.record("changed", access.project, "references")
    count = 0
    for pk in sorted(set(ids)):
        # A transaction each, so that other people's saves pass between them.
        with transaction.atomic():
            found = list(access.project.entries.filter(pk=pk).select_for_update())
            count += any(_accept(opened) for opened in OpenEntry.of(access, found))
    return count


def assign(access: Access, ids: Collection[int], user_id: int | None) -> int:
    """Reserve the next step on each reference for one member or, with None, for nobody."""
    access.require(Role.REVIEWER)
    chosen = selected(access.project, ids)
    audit.record("changed", access.project, "assignments")
    if user_id is None:
        return chosen.update(assignee=None)
    membership = access.project.memberships.filter(user=user_id).first()
    if membership is None:
        raise RefmineError(_("That person is not a member of the project."))
    open_to = Q(status=Status.PENDING) | Q(status=Status.RETURNED, is_double=False)
    if Role(membership.role).includes(Role.REVIEWER):
        open_to |= Q(status__in=TO_REVIEW)
    # Nobody can be both annotators of one reference.
    theirs = chosen.filter(annotations__user=user_id, annotations__state=State.DONE)
    theirs = theirs.filter(status=Status.PENDING)
    return chosen.filter(open_to).exclude(pk__in=theirs).update(assignee=user_id)


def delete(access: Access, ids: Collection[int]) -> int:
    access.require(Role.MANAGER)
    audit.record("changed", access.project, "references")
    return entries.delete(selected(access.project, ids))


@transaction.atomic
def requeue(access: Access, ids: Collection[int]) -> int:
    """Take back the machine's acceptance, which leaves each reference as it was before."""
    access.require(Role.MANAGER)
    audit.record("changed", access.project, "references")
    accepted = selected(access.project, ids).filter(status=Status.MACHINE, touched=False)
    found = list(accepted.select_for_update().values_list("pk", flat=True))
    count = selected(access.project, found).update(
        status=Status.PENDING, is_double=None, version=F("version") + 1
    )
    Revision.objects.filter(entry__in=found, action=Action.MACHINE).delete()
    totals.move(access.project.pk, before=[Status.MACHINE] * count, after=[Status.PENDING] * count)
    return count


def act(access: Access, action: str, ids: Collection[int], user_id: int | None = None) -> int:
    """One of `ROLES`, by its name."""
    if action == "assign":
        return assign(access, ids, user_id)
    return {"accept": accept, "requeue": requeue, "delete": delete}[action](access, ids)


def _accept(opened: OpenEntry) -> bool:
    entry, access = opened.entry, opened.access
    if opened.work.not_a_reference or entry.status in (Status.DISPUTED, Status.APPROVED):
        return False
    is_busy = any(each.state != State.DONE for each in opened.others)
    is_busy = is_busy or bool(queue.holders(access, [entry.pk]))
    has_finished = bool(opened.own and opened.own.state == State.DONE)
    # On a reference for two, a reviewer is first an annotator like any other.
    if access.can_review and not is_busy and (has_finished or not opened.works_apart):
        saving.review(Change(opened), Action.APPROVE, {}, timed=False)
    elif opened.can_annotate and not has_finished and (opened.works_apart or not is_busy):
        saving.annotate(Change(opened), Action.ACCEPT, {}, timed=False)
    else:
        return False
    return True
