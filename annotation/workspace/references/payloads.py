"""Entries as the API gives them. api/replies.py describes these shapes for the schema."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import BigIntegerField, Exists, OuterRef, QuerySet, Subquery, Value

from annotation.base.prepared import Slot, prepared
from annotation.base.segmenting import has_rule_segmenters
from annotation.core.projects.access import Access
from annotation.core.projects.people import name_of, person
from annotation.core.references import entries, places, queue, spans
from annotation.core.references.desk import Desk, visible_to
from annotation.core.references.models import Action, Claim, Comment, Entry, Revision, Status
from annotation.core.references.models.entries import Labelling
from annotation.core.references.selectors import with_duplicates
from annotation.features.journals.editor import has_link, link_summaries
from annotation.workspace.references.readings import readings_of
from frontend.records import TYPE_NAMES, record_rows
from refmine.tokens import tokenize

RECENT_HISTORY = 50

Payload = dict[str, Any]

#: Few entries have any of these, and one query that tells which saves a query for each.
_SIGNS = ("is_helped", "is_linked", "is_claimed", "is_discussed", "is_revised")
_SURROUNDINGS = ("duplicate_of", "previous_id", "next_id", "next_text")


def summary(desk: Desk) -> Payload:
    """What the list and the editor both show."""
    entry = desk.entry
    return {
        "id": entry.pk,
        "version": desk.version,
        "text": entry.text,
        **_labels(desk.labelling),
        **desk.details,
        "confidence": entry.confidence,
        "model": entry.model_name,
        "status": entry.status,
        "status_name": str(Status(entry.status).label),
        "my_state": desk.own.state if desk.own else None,
        "blind": desk.is_blind,
    }


def listed(desk: Desk) -> Payload:
    """A row of `find_page`."""
    entry: Any = desk.entry
    reference = entries.with_record(entry, desk.labelling, language=desk.details["language"])
    return summary(desk) | {
        "document_id": entry.document_id,
        "assignee_id": entry.assignee_id,
        "duplicate_of": entry.duplicate_of,
        "csl": reference.csl,
    }


def full(access: Access, desks: Sequence[Desk], *, readings: bool = True) -> list[Payload]:
    """All that the editor shows."""
    found = [desk.entry for desk in desks]
    rows = _overviews([entry.pk for entry in found], access.user.pk)
    surroundings = {row["pk"]: _surroundings(row) for row in rows}
    helped, linked, claimed, discussed, revised = (
        {row["pk"] for row in rows if row[sign]} for sign in _SIGNS
    )
    holders, links = queue.holders(access, claimed), link_summaries(linked)
    return [
        {
            **summary(desk),
            **surroundings[entry.pk],
            "tokens": [[token.start, token.end] for token in tokenize(entry.text)],
            # Two people are meant to hold a blind one.
            "held_by": name_of(holder) if holder and not desk.works_apart else None,
            "can": {"annotate": desk.can_annotate, "review": access.can_review},
            "record": record(desk, desk.labelling),
            "journal": links.get(entry.pk),
            "readings": readings_of(entry, is_helped=entry.pk in helped) if readings else None,
            "sides": [{"user": person(side.user), **_labels(side)} for side in desk.sides],
            "predicted": spans.as_dicts(entry.predicted),
            "comments": list(map(comment, _seen(_comments, desk, discussed))),
            "history": list(map(revision, _seen(_recent_history, desk, revised))),
        }
        for desk in desks
        for entry, holder in [(desk.entry, holders.get(desk.entry.pk))]
        # Someone may have deleted it in this very moment.
        if entry.pk in surroundings
    ]


def record(desk: Desk, labelling: Labelling) -> Payload:
    item = entries.with_record(desk.entry, labelling, language=desk.details["language"]).csl or {}
    return {
        "csl": item,
        "type": str(TYPE_NAMES.get(item["type"], item["type"])),
        "rows": [row._asdict() for row in record_rows(item)],
    }


def comments_of(desk: Desk) -> Any:
    return Comment.objects.filter(desk.visible).select_related("user").order_by("pk")


def history_of(desk: Desk) -> Any:
    return Revision.objects.filter(desk.visible).select_related("user").order_by("-pk")


def comment(comment: Comment) -> Payload:
    return {
        "id": comment.pk,
        "user": person(comment.user),
        "text": comment.text,
        "created_at": comment.created_at,
    }


def revision(revision: Revision) -> Payload:
    return {
        "id": revision.pk,
        "action": revision.action,
        "action_name": str(Action(revision.action).label),
        "user": person(revision.user),
        "created_at": revision.created_at,
        "text": revision.text,
        **_labels(revision),
        "language": revision.language,
        "style": revision.style,
        "changed": revision.changed,
    }


def _seen(rows: Callable[..., list[Any]], desk: Desk, having: set[int]) -> list[Any]:
    if desk.entry.pk not in having:
        return []
    return rows(desk.access.user.pk, desk.entry.pk, is_blind=desk.is_blind)


@prepared
def _comments(user: Slot, entry: Slot, *, is_blind: bool) -> QuerySet[Comment]:
    comments = Comment.objects.filter(visible_to(user, entry, is_blind=is_blind))
    return comments.select_related("user").order_by("pk")


@prepared
def _recent_history(user: Slot, entry: Slot, *, is_blind: bool) -> QuerySet[Revision]:
    revisions = Revision.objects.filter(visible_to(user, entry, is_blind=is_blind))
    return revisions.select_related("user").order_by("-pk")[:RECENT_HISTORY]


def _labels(labelling: Labelling) -> Payload:
    return {
        "spans": spans.as_dicts(labelling.spans),
        "authors": labelling.authors,
        "not_a_reference": labelling.not_a_reference,
    }


@prepared
def _overviews(ids: Slot, user: Slot) -> QuerySet[Entry, Any]:
    # By place alone, which is one step in an index.
    size = Value(places.PLACES_A_DOCUMENT, BigIntegerField())
    first = OuterRef("document") * size
    earlier = Entry.objects.filter(place__gte=first, place__lt=OuterRef("place"))
    later = Entry.objects.filter(place__gt=OuterRef("place"), place__lt=first + size)
    before, after = earlier.order_by("-place")[:1], later.order_by("place")[:1]
    own: QuerySet[Any] = with_duplicates(Entry.objects.filter(pk__in=ids))
    return own.annotate(
        is_helped=has_rule_segmenters(OuterRef("project")),
        is_linked=has_link(OuterRef("pk")),
        is_claimed=Exists(Claim.objects.filter(entry=OuterRef("pk")).exclude(user=user)),
        is_discussed=Exists(Comment.objects.filter(entry=OuterRef("pk"))),
        is_revised=Exists(Revision.objects.filter(entry=OuterRef("pk"))),
        previous_id=Subquery(before.values("pk")),
        next_id=Subquery(after.values("pk")),
        next_text=Subquery(after.values("text")),
    ).values("pk", "document", "document__name", *_SURROUNDINGS, *_SIGNS)


def _surroundings(row: Payload) -> Payload:
    document = {"id": row["document"], "name": row["document__name"]}
    return {"document": document, **{name: row[name] for name in _SURROUNDINGS}}
