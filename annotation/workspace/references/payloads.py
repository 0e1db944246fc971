"""Entries as the API gives them. api/replies.py describes these shapes for the schema."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet

from annotation.base.sql import Param, cached_query
from annotation.core.projects.access import Access
from annotation.core.projects.extensions import panel_data
from annotation.core.projects.people import name_of, person
from annotation.core.references import queue, records, spans
from annotation.core.references.corrections import value_of
from annotation.core.references.models import Action, Annotation, Comment, Entry, Revision, Status
from annotation.core.references.open_entry import OpenEntry, visible_to, with_users
from annotation.core.references.work import Work
from annotation.workspace.references.readings import readings_of
from annotation.workspace.references.surroundings import surroundings_of
from frontend.records import TYPE_NAMES, record_rows
from refmine.tokens import tokenize

RECENT_HISTORY = 50
_NEIGHBOURS = ("duplicate_of", "previous_id", "next_id", "next_text")

Payload = dict[str, Any]


def summary(opened: OpenEntry) -> Payload:
    """What the list and the editor both show."""
    entry = opened.entry
    return {
        "id": entry.pk,
        "version": opened.version,
        **described(opened.work),
        "confidence": entry.confidence,
        "model": entry.model_name,
        "status": entry.status,
        "status_name": str(Status(entry.status).label),
        "my_state": opened.own.state if opened.own else None,
        "blind": opened.is_blind,
        "is_draft": bool(entry.draft) and not opened.works_apart,
    }


def listed(opened: OpenEntry) -> Payload:
    """A row of `find_page`."""
    entry: Any = opened.entry
    return summary(opened) | {
        "document_id": entry.document_id,
        "assignee_id": entry.assignee_id,
        "duplicate_of": entry.duplicate_of,
        "csl": records.record_of(entry, opened.work),
    }


def full(
    access: Access, open_entries: Sequence[OpenEntry], *, readings: bool = True
) -> list[Payload]:
    """All that the editor shows."""
    rows = surroundings_of([opened.entry.pk for opened in open_entries], access.user.pk)
    around = {row.pk: row for row in rows}
    holders = queue.holders(access, [row.pk for row in rows if row.has_claims])
    panels = {
        name: data.load(ids) if ids else {}
        for name, data in panel_data().items()
        for ids in [[row.pk for row in rows if getattr(row, f"has_{name}")]]
    }
    return [
        _detailed(opened, around[pk], holders.get(pk))
        | {"readings": readings_of(opened.entry, around[pk]) if readings else None}
        | {name: loaded.get(pk) for name, loaded in panels.items()}
        for opened in open_entries
        # Someone may have deleted it in this very moment.
        if (pk := opened.entry.pk) in around
    ]


def _detailed(opened: OpenEntry, around: Any, holder: User | None) -> Payload:
    entry, access = opened.entry, opened.access
    history = []
    if around.has_history:
        history = _recent_history(access.user.pk, entry.pk, is_blind=opened.is_blind)
    return summary(opened) | {
        "document": {"id": entry.document_id, "name": around.document_name},
        **{name: getattr(around, name) for name in _NEIGHBOURS},
        "tokens": [[token.start, token.end] for token in tokenize(entry.text)],
        # Two people are meant to hold a blind one.
        "held_by": name_of(holder) if holder and not opened.works_apart else None,
        "can": {
            "annotate": opened.can_annotate,
            "review": access.can_review,
            "merge_into_previous": opened.can_be_merged,
        },
        "record": record(entry, opened.work),
        "sides": [_side(entry, side) for side in opened.sides],
        "predicted": spans.as_dicts(entry.predicted),
        "comments": list(map(comment, comments_of(opened))) if around.has_comments else [],
        "cited": _cited(entry),
        "sent_back": _request(opened),
        "history": list(map(revision, with_users(access, history))),
    }


def described(work: Work) -> Payload:
    return work.to_dict() | {"authors": work.corrections.get("author")}


def record(entry: Entry, work: Work) -> Payload:
    item = records.record_of(entry, work)
    plain = records.record_of(entry, replace(work, corrections={})) if work.corrections else item
    return {
        "csl": item,
        "type": str(TYPE_NAMES.get(item["type"], item["type"])),
        "rows": [row._asdict() for row in record_rows(item)],
        "automatic": {variable: value_of(plain, variable) for variable in work.corrections},
    }


def comments_of(opened: OpenEntry) -> Any:
    return Comment.objects.filter(opened.visible).select_related("user").order_by("pk")


def history_of(opened: OpenEntry) -> Any:
    return Revision.objects.filter(opened.visible).select_related("user").order_by("-pk")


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
        **described(Work.of(revision)),
        "changed": revision.changed,
    }


@cached_query
def _recent_history(user: Param, entry: Param, *, is_blind: bool) -> QuerySet[Revision]:
    revisions = Revision.objects.filter(visible_to(user, entry, is_blind=is_blind))
    return revisions.order_by("-pk")[:RECENT_HISTORY]


def _side(entry: Entry, side: Annotation) -> Payload:
    work = Work.of(entry, side)
    built = record(entry, work) if entry.status == Status.DISPUTED else None
    return {"user": person(side.user), **described(work), "record": built}


def _cited(entry: Entry) -> Payload | None:
    if entry.refers_to is None:
        return None
    found = Entry.objects.filter(place=entry.refers_to).only("text").first()
    return {"id": found.pk, "text": found.text} if found else None


def _request(opened: OpenEntry) -> Payload | None:
    """What the reviewer wrote as they sent it back, whatever anyone has said since."""
    if opened.entry.status != Status.RETURNED:
        return None
    sending = opened.entry.revisions.filter(action=Action.SEND_BACK).order_by("pk").last()
    if sending is None:
        return None
    theirs = comments_of(opened).filter(user=sending.user_id, created_at__lte=sending.created_at)
    return comment(found) if (found := theirs.last()) else None
