"""Find entries: one by its id, or a page of those that pass some filters."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from django.db import connection
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery

from annotation.base.sql import Param, cached_query
from annotation.base.validation import MAX_ID
from annotation.core.projects.access import Access, not_found
from annotation.core.projects.models import Project
from annotation.core.references import faults, places, search
from annotation.core.references.corrections import bare_doi
from annotation.core.references.models import Entry, Revision

PAGE_SIZE = 50
_ANY = Q()


@dataclass(frozen=True)
class Filters:
    """What is left blank or None filters nothing."""

    search: str = ""
    status: str = ""
    language: str = ""
    style: str = ""
    #: Of the record: a CSL type, and a DOI in any case, with or without its resolver.
    type: str = ""
    doi: str = ""
    #: A kind of finding, or `any`. Call `examining.refresh` first.
    finding: str = ""
    min_confidence: float | None = None
    #: Exclusive, so that two ranges which meet share nothing.
    max_confidence: float | None = None
    document: int | None = None
    #: Someone who has changed, accepted or reviewed it.
    person: int | None = None
    assignee: int | None = None
    duplicates: bool = False


class Page(NamedTuple):
    entries: list[Entry]
    #: What to pass as `before` and as `after` for the neighbouring pages; None at either end.
    before: int | None
    after: int | None


def get_entry(access: Access, reference_id: int, *, lock: bool = False) -> Entry:
    for entry in _entry(access.project.pk, reference_id, lock=lock):
        return entry
    raise not_found()


@cached_query
def _entry(project: Param, pk: Param, *, lock: bool) -> QuerySet[Entry]:
    entries = Entry.objects.filter(project=project, pk=pk)
    return entries.select_for_update() if lock else entries


def selected(project: Project, ids: Collection[int]) -> QuerySet[Entry]:
    """Those of these entries that are the project's."""
    # The sum keeps SQLite from scanning the project's index rather than looking up the ids.
    return Entry.objects.alias(owner=F("project") + 0).filter(pk__in=ids, owner=project.pk)


def earlier_copies() -> QuerySet[Entry]:
    """For a subquery: the entries before the outer one that have its text."""
    return Entry.objects.filter(
        project=OuterRef("project"), digest=OuterRef("digest"), place__lt=OuterRef("place")
    )


def with_duplicates(entries: QuerySet[Entry]) -> QuerySet[Entry]:
    """Each with `duplicate_of`. It is never stored, so no edit or deletion leaves it stale."""
    first = earlier_copies().order_by("place").values("pk")[:1]
    return entries.annotate(duplicate_of=Subquery(first))


def find_page(
    project: Project,
    filters: Filters,
    *,
    after: int | None = None,
    before: int | None = None,
    size: int = PAGE_SIZE,
    among: Q = _ANY,
) -> Page:
    """A page in document order. Its cost does not depend on how far into the list it is."""
    first, last = _places(filters)
    if before is not None:
        last, order = min(last, before - 1), "-place"
    else:
        first, order = max(first, (after or 0) + 1), "place"
    entries = _filtered(project, filters).filter(among)
    if filters.search.strip():
        entries = search.matching(
            entries,
            bare_doi(filters.search),
            project_id=project.pk,
            places=(first, last),
            order=order,
            limit=size + 1,
        )
    elif filters.person:
        # The sum makes SQLite look up the person's places rather than scan the range for them.
        entries = entries.alias(key=F("place") + 0).filter(key__range=(first, last))
    else:
        entries = entries.filter(place__range=(first, last))
    found = list(with_duplicates(entries).order_by(order)[: size + 1])
    shown, has_more = sorted(found[:size], key=lambda entry: entry.place), len(found) > size
    if not shown:
        return Page([], None, None)
    has_earlier, has_later = (has_more, True) if before is not None else (bool(after), has_more)
    return Page(
        shown, shown[0].place if has_earlier else None, shown[-1].place if has_later else None
    )


def count_matches(
    project: Project, filters: Filters, *, among: Q = _ANY, limit: int | None = None
) -> int:
    """How many entries pass the filters. With a `limit`, counting stops there."""
    entries, within = _filtered(project, filters).filter(among), _places(filters)
    if filters.search.strip():
        found = search.matches(entries, filters.search, project_id=project.pk, places=within)
    else:
        found = entries.filter(place__range=within)
    return found[:limit].count()


def values_in_use(project: Project, column: str) -> list[str]:
    """A project's languages, styles or item types, by one step in the index for each."""
    column = connection.ops.quote_name(column)
    following = f"SELECT min({column}) FROM references_entry WHERE project_id = %s AND {column} >"
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH RECURSIVE found(value) AS (SELECT ({following} '') UNION ALL "
            f"SELECT ({following} value) FROM found WHERE value IS NOT NULL) "
            "SELECT value FROM found WHERE value IS NOT NULL LIMIT 200",
            [project.pk, project.pk],
        )
        return [value for (value,) in cursor.fetchall()]


def _places(filters: Filters) -> tuple[int, int]:
    return places.document_range(filters.document) if filters.document else (0, MAX_ID)


def _filtered(project: Project, filters: Filters) -> QuerySet[Entry]:
    conditions = {
        "status": filters.status,
        "language": filters.language,
        "style": filters.style,
        "item_type": filters.type,
        "doi": bare_doi(filters.doi).lower(),
        "confidence__gte": filters.min_confidence,
        "confidence__lt": filters.max_confidence,
        "assignee": filters.assignee,
    }
    given = {name: value for name, value in conditions.items() if value not in ("", None)}
    entries = Entry.objects.filter(project=project, **given)
    if filters.finding:
        has_it = F("faults").bitand(faults.mask(filters.finding))
        entries = entries.alias(has_it=has_it).filter(faults__gt=0, has_it__gt=0)
    if filters.person:
        theirs = Revision.objects.filter(user=filters.person).values("entry__place")
        entries = entries.filter(place__in=theirs)
    return entries.filter(Exists(earlier_copies())) if filters.duplicates else entries
