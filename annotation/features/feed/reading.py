"""Read a project's changes a page at a time. A client's first pages list all that there is."""

from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from annotation.core.projects.models import Project
from annotation.features.feed.models import Feed, Kind, Mark
from annotation.features.feed.triggers import WATCHED
from refmine.errors import RefmineError

CURSOR = r"^[0-9]{1,18}(-(document|reference)-[0-9]{1,18})?$"


class Changes(NamedTuple):
    changed: list[tuple[str, int]]
    cursor: str
    has_more: bool


def changes_since(project: Project, cursor: str | None, size: int) -> Changes:
    """A cursor is the last change's number and, during the first listing, where that has come."""
    feed = _feed_of(project)
    number, *listing = (cursor or f"{feed.last_number}-{Kind.DOCUMENT}-0").split("-")
    if int(number) > feed.last_number:
        raise RefmineError(_("This cursor is not from this project. Start again without one."))
    if listing:
        return _listed(project, number, Kind(listing[0]), int(listing[1]), size)
    later = feed.marks.filter(number__gt=int(number)).order_by("number")
    _number_new_marks(feed, size + 1)
    marks = list(later.values_list("kind", "object_id", "number")[: size + 1])
    shown = marks[:size]
    last = shown[-1][2] if shown else number
    return Changes([mark[:2] for mark in shown], str(last), len(marks) > size)


def _listed(project: Project, number: str, kind: Kind, after: int, size: int) -> Changes:
    """What moves to before the cursor meanwhile is marked, and so comes afterwards."""
    rows: QuerySet[Any, tuple[int, int]]
    if kind == Kind.DOCUMENT:
        key, rows = "pk", project.documents.filter(is_deleted=False).values_list("pk", "pk")
    else:
        key, rows = "place", project.entries.values_list("pk", "place")
    found = list(rows.filter(**{f"{key}__gt": after}).order_by(key)[:size])
    changed = [(kind.value, pk) for pk, _key in found]
    if len(found) == size:
        return Changes(changed, f"{number}-{kind}-{found[-1][1]}", has_more=True)
    if kind == Kind.REFERENCE:
        since = Mark.objects.filter(Q(number=None) | Q(number__gt=int(number)), feed=project.pk)
        return Changes(changed, number, since.exists())
    rest = _listed(project, number, Kind.REFERENCE, 0, size - len(found))
    return rest._replace(changed=changed + rest.changed)


def _feed_of(project: Project) -> Feed:
    if feed := Feed.objects.filter(project=project).first():
        return feed
    feed = Feed.objects.get_or_create(project=project)[0]
    if connection.vendor == "postgresql":
        # Wait for the writers that began before there was a feed to mark their changes in.
        for model in WATCHED.values():
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.execute(f"LOCK TABLE {model._meta.db_table} IN SHARE MODE")
    return feed


def _number_new_marks(feed: Feed, most: int) -> None:
    new = feed.marks.filter(number=None).order_by("pk")
    # Reading first spares SQLite a write lock whenever nothing has changed.
    if new.exists():
        with transaction.atomic():
            feed = Feed.objects.select_for_update().get(pk=feed.pk)
            marks = list(new.select_for_update(skip_locked=True)[:most])
            for mark in marks:
                mark.number = feed.last_number = feed.last_number + 1
            Mark.objects.bulk_update(marks, ["number"])
            feed.save(update_fields=["last_number"])
