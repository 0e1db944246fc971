"""What every change to an entry goes through: the lock, the version, the history, the counts."""

from collections.abc import Callable, Collection
from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Model, Q, QuerySet
from django.utils.translation import gettext as _

from annotation.base.sql import Param, cached_query
from annotation.core.projects.access import Access
from annotation.core.references import entries, recording, records, spans, totals
from annotation.core.references.models import Action, Entry, Mode, Revision, State, Status
from annotation.core.references.models.entries import TO_ANNOTATE, Labelling
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.signals import entry_changed
from annotation.core.references.work import Work, field_of

#: Of `Entry.corrected`. "record" stands for any variable that no label gives.
CORRECTED_BITS = spans.LABEL_BITS | {"type": 1 << 29, "record": 1 << 30}


class ChangeRequest(NamedTuple):
    """The entry to change, the version that the client saw, and the id that a retry repeats."""

    reference_id: int
    version: str
    save_id: str
    #: With ANNOTATE, someone who could review the entry acts as its annotator.
    mode: Mode | None = None


class ConflictError(Exception):
    """The entry has changed since the version that the client saw."""

    def __init__(self, opened: OpenEntry, reason: str = "") -> None:
        message = reason or _("This reference was changed in another tab or by someone else.")
        super().__init__(message)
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
    #: For a request that is repeated: whether the entry has been changed again since it landed.
    is_overtaken: bool = False

    def __post_init__(self) -> None:
        entry = self.opened.entry
        #: What the person had before the change.
        self.seen = self.opened.work
        self._stored = {row: _columns(row) for row in (entry, *self.opened.annotations)}
        self._status, self._work = entry.status, Work.of(entry)
        # Written only now, so that an import does not store each reference twice.
        is_new = not entry.touched and entry.status != Status.MACHINE
        self._origin = [first_revision(entry)] if is_new else []
        entry.is_double = self.opened.is_double

    def repeats(self, actions: Collection[Action]) -> bool:
        """Whether this person has done one of these to the entry before."""
        entry, user = self.opened.entry, self.opened.access.user
        return entry.touched and any(each.action in actions for each in _own(entry.pk, user.pk))

    def retype(self, text: str) -> None:
        """Give the entry a new text, and carry everyone's work on to it."""
        entry, old = self.opened.entry, self.opened.entry.text
        if text != old:
            self.opened.rework(lambda work, _annotation: work.on_text(text))
            entries.move_text(entry, text, lambda before: spans.carried(before, old, text))

    def commit(self, action: Action, work: Work | None = None) -> None:
        """`work` is what the person saved, where it is not what they will see next."""
        entry, work = self.opened.entry, work or self.opened.work
        entry.touched = True
        entry.corrected = _corrected(entry)
        now = Work.of(entry)
        is_rebuilt = now.text != self._work.text or now.beyond(self._work) or self.other_id
        if is_rebuilt:
            records.set_record(entry)
        for annotation in self.opened.annotations:
            is_waiting = annotation.state == State.DONE and entry.status in TO_ANNOTATE
            annotation.waits_in = entry.project_id if is_waiting else None
        for row in (entry, *self.opened.annotations):
            self._save(row)
        revision = revision_of(entry, action, work)
        revision.user, revision.save_id = self.opened.access.user, self.save_id
        revision.other_id, revision.changed = self.other_id, work.differences(self.seen)
        Revision.objects.bulk_create([*self._origin, revision])
        if is_rebuilt:
            recording.pass_on(entry.place)
        before, after = [self._status, *self.removed], [entry.status, *self.added]
        totals.move(entry.project_id, before=before, after=after)
        entry_changed.send(Entry, entry=entry, old_status=self._status, is_rebuilt=bool(is_rebuilt))

    def _save(self, row: Labelling) -> None:
        if row.pk is None:
            row.save()
            return
        # SQLite rewrites every index that holds a column named in the UPDATE, changed or not.
        before = self._stored[row]
        row.save(update_fields=[name for name in before if before[name] != getattr(row, name)])


def apply(access: Access, request: ChangeRequest, step: Callable[[Change], None]) -> Change:
    """Run a step on the locked entry, unless this very request has been applied before."""
    with transaction.atomic():
        opened = OpenEntry.get(access, request.reference_id, lock=True, mode=request.mode)
        for revision in _own(opened.entry.pk, access.user.pk) if opened.entry.touched else ():
            if revision.save_id == request.save_id:
                is_overtaken = _is_overtaken(opened, revision)
                return Change(opened, other_id=revision.other_id, is_overtaken=is_overtaken)
        if opened.version != request.version:
            raise ConflictError(opened)
        change = Change(opened, request.save_id)
        step(change)
        return change


def require_open(opened: OpenEntry, mode: Mode) -> None:
    if mode == Mode.ANNOTATE and not opened.can_annotate:
        raise PermissionDenied(_("Only a reviewer can change this reference now."))


def revision_of(entry: Entry, action: Action, work: Work | None = None, **more: Any) -> Revision:
    work = work or Work.of(entry)
    revision = Revision(
        entry=entry, action=action, text=work.text, language=work.language, style=work.style, **more
    )
    work.put(revision)
    return revision


def first_revision(entry: Entry) -> Revision:
    action = Action.PREDICT if entry.model_name else Action.IMPORT
    return revision_of(entry, action, created_at=entry.created_at)


def _is_overtaken(opened: OpenEntry, landed: Revision) -> bool:
    later = opened.entry.revisions.filter(pk__gt=landed.pk)
    # Of a blind partner's changes, only those to the text show.
    return later.filter(opened.visible | ~Q(text=landed.text)).exists()


@cached_query
def _own(entry: Param, user: Param) -> QuerySet[Revision]:
    return Revision.objects.filter(entry=entry, user=user).only("action", "save_id", "other_id")


def _columns(row: Model) -> dict[str, Any]:
    return {column.attname: copy(getattr(row, column.attname)) for column in row._meta.fields}


def _corrected(entry: Entry) -> int | None:
    if not entry.model_name or entry.status not in (Status.ANNOTATED, Status.APPROVED):
        return None
    fields = spans.changed_labels(entry.predicted, entry.spans)
    fields += map(field_of, entry.corrections or ())
    return sum({CORRECTED_BITS.get(name, CORRECTED_BITS["record"]) for name in fields})
