"""What every change to an entry goes through: the lock, the version, the history, the counts."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation.base.sql import Param, cached_query
from annotation.core.projects.access import Access
from annotation.core.references import spans, totals
from annotation.core.references.models import Action, Entry, Mode, Revision, Status
from annotation.core.references.models.entries import Labelling
from annotation.core.references.open_entry import OpenEntry
from refmine.reference import Label


class ChangeRequest(NamedTuple):
    """The entry to change, the version that the client saw, and the id that a retry repeats."""

    reference_id: int
    version: str
    save_id: str


class ConflictError(Exception):
    """The entry has changed since the version that the client saw."""

    def __init__(self, opened: OpenEntry) -> None:
        super().__init__(_("This reference was changed in another tab or by someone else."))
        self.opened = opened


@dataclass
class Change:
    """A change in the making. Steps alter the open entry, and `commit` stores it."""

    opened: OpenEntry
    save_id: str = ""
    #: The entry that a split made or a merge removed.
    other_id: int | None = None
    #: For the counts: the statuses of entries that were removed, and of those that were made.
    removed: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        entry = self.opened.entry
        self._stored = {name: copy(value) for name, value in _columns(entry).items()}
        self._status, self._text = entry.status, entry.text
        self._spans, self._authors = self.opened.labelling.spans, self.opened.labelling.authors
        # Written only now, so that an import does not store each reference twice.
        is_new = not entry.touched and entry.status != Status.MACHINE
        self._origin = [first_revision(entry)] if is_new else []
        entry.is_double = self.opened.is_double

    def commit(self, action: Action, labelling: Labelling | None = None) -> None:
        """`labelling` is what the person saved, where it is not what they will see next."""
        entry, labelling = self.opened.entry, labelling or self.opened.labelling
        entry.touched = True
        entry.corrected = _corrected(entry)
        # SQLite rewrites every index that holds a column named in the UPDATE, changed or not.
        changed = [name for name, now in _columns(entry).items() if now != self._stored[name]]
        entry.save(update_fields=changed)
        revision = revision_of(entry, action, labelling, **self.opened.details)
        revision.user, revision.save_id = self.opened.access.user, self.save_id
        revision.other_id, revision.changed = self.other_id, self._changed(labelling)
        for each in (*self._origin, revision):
            each.save()
        before, after = [self._status, *self.removed], [entry.status, *self.added]
        totals.move(entry.project_id, before=before, after=after)

    def _changed(self, labelling: Labelling) -> list[str]:
        text = self.opened.entry.text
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


def apply(access: Access, request: ChangeRequest, step: Callable[[Change], None]) -> Change:
    """Run a step on the locked entry, unless this very request has been applied before."""
    with transaction.atomic():
        opened = OpenEntry.get(access, request.reference_id, lock=True)
        landed = _landed(opened.entry.pk, request.save_id) if opened.entry.touched else []
        for revision in landed:
            if revision.user_id == access.user.pk:
                return Change(opened, other_id=revision.other_id)
        if opened.version != request.version:
            raise ConflictError(opened)
        change = Change(opened, request.save_id)
        step(change)
        return change


def require_open(opened: OpenEntry, mode: Mode) -> None:
    if mode == Mode.ANNOTATE and not opened.can_annotate:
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


@cached_query
def _landed(entry: Param, save_id: Param) -> QuerySet[Revision]:
    return Revision.objects.filter(entry=entry, save_id=save_id).only("user", "other_id")


def _columns(entry: Entry) -> dict[str, Any]:
    return {column.attname: getattr(entry, column.attname) for column in entry._meta.fields}


def _corrected(entry: Entry) -> int | None:
    if not entry.model_name or entry.status not in (Status.ANNOTATED, Status.APPROVED):
        return None
    labels = spans.changed_labels(entry.predicted, entry.spans)
    return sum(spans.LABEL_BITS[label] for label in labels)
