"""What every change to an entry goes through: the lock, the version, the history, the counts."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation.base.prepared import Slot, insert, prepared, update
from annotation.core.projects.access import Access
from annotation.core.references import spans, totals
from annotation.core.references.desk import Desk
from annotation.core.references.models import Action, Entry, Mode, Revision, Status
from annotation.core.references.models.entries import Labelling
from refmine.reference import Label


class Ticket(NamedTuple):
    """Names a change: to which entry, as seen at which version, and by which request."""

    reference_id: int
    version: str
    save_id: str


class ConflictError(Exception):
    """The entry has changed since the version that the client saw."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(_("This reference was changed in another tab or by someone else."))
        self.desk = desk


@dataclass
class Change:
    """A change in the making. Steps alter the desk's objects, and `commit` stores the entry."""

    desk: Desk
    save_id: str = ""
    #: The entry that a split made or a merge removed.
    other_id: int | None = None
    #: For the counts: the statuses of entries that were removed, and of those that were made.
    removed: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        entry = self.desk.entry
        self._stored = {name: copy(value) for name, value in _columns(entry).items()}
        self._status, self._text = entry.status, entry.text
        self._spans, self._authors = self.desk.labelling.spans, self.desk.labelling.authors
        # Written only now, so that an import does not store each reference twice.
        is_new = not entry.touched and entry.status != Status.MACHINE
        self._origin = [first_revision(entry)] if is_new else []
        entry.is_double = self.desk.is_double

    def commit(self, action: Action, labelling: Labelling | None = None) -> None:
        """`labelling` is what the person saved, where it is not what they will see next."""
        entry, labelling = self.desk.entry, labelling or self.desk.labelling
        entry.touched = True
        entry.corrected = _corrected(entry)
        # SQLite rewrites every index that holds a column named in the UPDATE, changed or not.
        changed = [name for name, now in _columns(entry).items() if now != self._stored[name]]
        update(entry, changed)
        revision = revision_of(entry, action, labelling, **self.desk.details)
        revision.user, revision.save_id = self.desk.access.user, self.save_id
        revision.other_id, revision.changed = self.other_id, self._changed(labelling)
        insert([*self._origin, revision])
        before, after = [self._status, *self.removed], [entry.status, *self.added]
        totals.move(entry.project_id, before=before, after=after)

    def _changed(self, labelling: Labelling) -> list[str]:
        text = self.desk.entry.text
        if text == self._text:
            labels = spans.changed_labels(self._spans, labelling.spans)
        else:
            labels = [
                label.value
                for label in Label
                if spans.values_of(label, self._text, self._spans)
                != spans.values_of(label, text, labelling.spans)
            ]
        if labelling.authors != self._authors and Label.AUTHOR not in labels:
            labels.insert(0, Label.AUTHOR.value)
        return labels


def apply(access: Access, ticket: Ticket, step: Callable[[Change], None]) -> Change:
    """Run a step on the locked entry, unless this very request has been applied before."""
    with transaction.atomic():
        desk = Desk.open(access, ticket.reference_id, lock=True)
        landed = _landed(desk.entry.pk, ticket.save_id) if desk.entry.touched else []
        for user_id, other_id in landed:
            if user_id == access.user.pk:
                return Change(desk, other_id=other_id)
        if desk.version != ticket.version:
            raise ConflictError(desk)
        change = Change(desk, ticket.save_id)
        step(change)
        return change


def require_open(desk: Desk, mode: Mode) -> None:
    if mode == Mode.ANNOTATE and not desk.can_annotate:
        raise PermissionDenied(_("Only a reviewer can change this reference now."))


def revision_of(entry: Entry, action: Action, labelling: Labelling, **details: Any) -> Revision:
    return Revision(
        entry=entry,
        action=action,
        text=entry.text,
        spans=labelling.spans,
        authors=labelling.authors,
        not_a_reference=labelling.not_a_reference,
        **{"language": entry.language, "style": entry.style, **details},
    )


def first_revision(entry: Entry) -> Revision:
    action = Action.PREDICT if entry.model_name else Action.IMPORT
    return revision_of(entry, action, entry, created_at=entry.created_at)


@prepared
def _landed(entry: Slot, save_id: Slot) -> QuerySet[Revision, Any]:
    return Revision.objects.filter(entry=entry, save_id=save_id).values_list("user", "other_id")


def _columns(entry: Entry) -> dict[str, Any]:
    return {column.attname: getattr(entry, column.attname) for column in entry._meta.fields}


def _corrected(entry: Entry) -> int | None:
    if not entry.model_name or entry.status not in (Status.ANNOTATED, Status.APPROVED):
        return None
    labels = spans.changed_labels(entry.predicted, entry.spans)
    return sum(spans.LABEL_BITS[label] for label in labels)
