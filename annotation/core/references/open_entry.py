"""An entry as one person may see and change it. The rules of blind annotation are all here."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from annotation.base.sql import Param, cached_query
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project
from annotation.core.references.models import Annotation, Entry, Mode, State, Status
from annotation.core.references.models.entries import TO_ANNOTATE, TO_REVIEW
from annotation.core.references.selectors import get_entry
from annotation.core.references.work import Work


def is_double(entry: Entry, project: Project) -> bool:
    if entry.is_double is not None:
        return entry.is_double
    # 61 shares no factor with 100, so any hundred ids in a row hold exactly the share, spread out.
    return entry.status == Status.PENDING and entry.pk * 61 % 100 < project.double_share


def visible_to(user: Param, entry: Param, *, is_blind: bool) -> Q:
    return Q(entry=entry) & (Q(user=user) | Q(user=None) if is_blind else Q())


@cached_query
def _annotations(ids: Param) -> QuerySet[Annotation]:
    return Annotation.objects.filter(entry__in=ids).order_by("user_id")


def with_users(access: Access, rows: list[Any]) -> list[Any]:
    """Give each row its `user`, with no query if that is only the person who asks."""
    users = {access.user.pk: access.user, None: None}
    users |= User.objects.in_bulk({row.user_id for row in rows} - users.keys())
    for row in rows:
        row.user = users[row.user_id]
    return rows


@dataclass
class OpenEntry:
    access: Access
    entry: Entry
    annotations: list[Annotation]
    #: With ANNOTATE, someone who could review the entry sees it as its annotator.
    acting_as: Mode | None = None

    @classmethod
    def get(
        cls, access: Access, reference_id: int, *, lock: bool = False, mode: Mode | None = None
    ) -> "OpenEntry":
        [opened] = cls.of(access, [get_entry(access, reference_id, lock=lock)])
        opened.acting_as = mode
        return opened

    @classmethod
    def of(cls, access: Access, entries: Sequence[Entry]) -> list["OpenEntry"]:
        found = defaultdict(list)
        touched = [entry.pk for entry in entries if entry.touched]
        for annotation in with_users(access, _annotations(touched)) if touched else ():
            found[annotation.entry_id].append(annotation)
        return [cls(access, entry, found[entry.pk]) for entry in entries]

    @property
    def own(self) -> Annotation | None:
        return next((each for each in self.annotations if each.user == self.access.user), None)

    @property
    def others(self) -> list[Annotation]:
        return [each for each in self.annotations if each.user != self.access.user]

    @property
    def handed_in(self) -> list[Annotation]:
        return [each for each in self.annotations if each.state != State.DRAFT]

    @property
    def is_double(self) -> bool:
        return is_double(self.entry, self.access.project)

    @property
    def is_blind(self) -> bool:
        """While it is, nobody of any role sees another's labels, history or comments."""
        return self.is_double and self.entry.status == Status.PENDING

    @property
    def mode(self) -> Mode:
        """Whether this person's next step on it is an annotator's or a reviewer's."""
        is_review = self.access.can_review and self.entry.status not in TO_ANNOTATE
        return Mode.REVIEW if is_review and self.acting_as != Mode.ANNOTATE else Mode.ANNOTATE

    @property
    def works_apart(self) -> bool:
        """Whether this person has labels of their own, rather than the entry's."""
        return self._has_two_readings and self.mode == Mode.ANNOTATE

    @property
    def work(self) -> Work:
        """What this person sees: their own, or the entry's with anyone's draft."""
        if self.works_apart:
            return Work.of(self.entry, self.own)
        return Work.drafted(self.entry)

    @property
    def version(self) -> str:
        """Changes whenever what this person sees has been changed, and not by the blind other."""
        if self._has_two_readings:
            return f"{self.entry.version}.{self.own.version if self.own else 0}"
        return str(self.entry.version)

    @property
    def can_annotate(self) -> bool:
        if self.entry.reviewer_id:
            return False
        if self.own in self.handed_in:
            return True
        if self.entry.status == Status.RETURNED:
            return not self.is_double
        return self.entry.status in (Status.PENDING, Status.MACHINE)

    @property
    def can_be_merged(self) -> bool:
        """Into the entry before it. Only a reviewer undoes what others finished as a reference."""
        is_unfinished = self.entry.status in TO_ANNOTATE or self.entry.not_a_reference
        return self.access.can_review or is_unfinished or self.can_annotate

    @property
    def visible(self) -> Q:
        """Which of the entry's revisions and comments this person may see."""
        return visible_to(self.access.user.pk, self.entry.pk, is_blind=self.is_blind)

    @property
    def sides(self) -> list[Annotation]:
        return self.handed_in if self.access.can_review and not self.is_blind else []

    def rework(self, change: Callable[[Work, Annotation | None], Work]) -> None:
        """Change the entry's work, its draft and each annotator's alike. The text is not set."""
        entry = self.entry
        for annotation in self.annotations:
            change(Work.of(entry, annotation), annotation).put(annotation)
        work, draft = change(Work.of(entry), None), change(Work.drafted(entry), None)
        work.put(entry)
        entry.draft = draft.beyond(work)

    @property
    def _has_two_readings(self) -> bool:
        return self.is_double and self.entry.status in (*TO_ANNOTATE, *TO_REVIEW)
