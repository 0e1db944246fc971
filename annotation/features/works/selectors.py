"""Find a project's groups and matches. Nothing of a deleted document is ever among them."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Q, QuerySet

from annotation.core.projects.access import not_found
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from annotation.core.references.search import search_words
from annotation.features.works.models import Match, Member, State

_BATCH_SIZE = 1_000
#: The lists of matches, by name.
MATCHES = {
    "doubtful": Q(state=State.DOUBTFUL),
    "disagreeing": Q(state=State.ACCEPTED, disagrees=True),
    "accepted": Q(state=State.ACCEPTED),
    "rejected": Q(state=State.REJECTED),
}


def citing(project: Project | int) -> QuerySet[Entry]:
    """The entries that name a work, and do not only point back to one that does."""
    is_own = Q(refers_to=None) | Q(corrections__has_key="refers_to")
    return Entry.objects.filter(
        is_own, project=project, not_a_reference=False, document__is_deleted=False
    ).order_by("place")


def in_batches(entries: QuerySet[Entry], size: int = _BATCH_SIZE) -> Iterator[list[Entry]]:
    """With no cursor held between them."""
    after = 0
    while some := list(entries.filter(place__gt=after)[:size]):
        yield some
        after = some[-1].place


def members_of(project: Project, work_id: int) -> QuerySet[Entry]:
    """Raises Http404 if there are none."""
    found = citing(project).filter(membership__work__pk=work_id)
    if not found.exists():
        raise not_found()
    return found.select_related("document", "membership")


def works_of(project: Project, search: str = "") -> QuerySet[Any]:
    """Each `work` with its numbers of `documents` and `references`, the most cited first."""
    entries = citing(project)
    members = Member.objects.filter(entry__in=entries.values("pk"))
    if words := list(search_words(search[:300]))[:12]:
        fitting = entries.filter(*(Q(words__contains=word) for word in words))
        members = members.filter(work__in=fitting.values("membership__work"))
    counted = members.values("work").annotate(
        documents=Count("entry__document", distinct=True), references=Count("pk")
    )
    return counted.order_by("-documents", "-references", "work")


def matches_of(project: Project) -> QuerySet[Match]:
    found = Match.objects.filter(
        project=project, entry__not_a_reference=False, entry__document__is_deleted=False
    )
    return found.select_related("entry__document").order_by("entry_id")


def match_counts(project: Project) -> dict[str, int]:
    return matches_of(project).aggregate(
        **{name: Count("pk", filter=condition) for name, condition in MATCHES.items()}
    )


def get_match(project: Project, reference_id: int) -> Match:
    if match := matches_of(project).filter(entry__pk=reference_id).first():
        return match
    raise not_found()
