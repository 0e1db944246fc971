"""An entry as one person may see and change it. The rules of blind annotation are all here."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from annotation.base.sql import Param, cached_query
from annotation.core.projects.access import Access
from annotation.core.projects.models import Project
from annotation.core.references.models import Annotation, Entry, Mode, State, Status
from annotation.core.references.models.entries import TO_ANNOTATE, TO_REVIEW, Labelling
from annotation.core.references.selectors import get_entry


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

    @classmethod
    def get(cls, access: Access, reference_id: int, *, lock: bool = False) -> "OpenEntry":
        return cls.of(access, [get_entry(access, reference_id, lock=lock)])[0]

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
        return Mode.REVIEW if is_review else Mode.ANNOTATE

    @property
    def works_apart(self) -> bool:
        """Whether this person has labels of their own, rather than the entry's."""
        is_open = self.entry.status in (*TO_ANNOTATE, *TO_REVIEW)
        return self.is_double and is_open and self.mode == Mode.ANNOTATE

    @property
    def labelling(self) -> Labelling:
        return (self.works_apart and self.own) or self.entry

    @property
    def details(self) -> dict[str, Any]:
        own = self.own.details if self.works_apart and self.own else {}
        return {"language": self.entry.language, "style": self.entry.style, **own}

    @property
    def version(self) -> str:
        """Changes whenever what this person sees has been changed, and not by the blind other."""
        own = self.own.version if self.works_apart and self.own else 0
        return f"{self.entry.version}.{own}" if self.works_apart else str(self.entry.version)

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
    def visible(self) -> Q:
        """Which of the entry's revisions and comments this person may see."""
        return visible_to(self.access.user.pk, self.entry.pk, is_blind=self.is_blind)

    @property
    def sides(self) -> list[Annotation]:
        return self.handed_in if self.access.can_review and not self.is_blind else []
