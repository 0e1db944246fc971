"""Annotators' and reviewers' saves, and the status that follows from them."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from annotation.core.references import queue, spans, totals
from annotation.core.references.changes import Change, ChangeRequest, apply, require_open
from annotation.core.references.models import (
    Action,
    Annotation,
    Comment,
    Mode,
    Pairing,
    State,
    Status,
)
from annotation.core.references.models.entries import TO_ANNOTATE, Labelling
from annotation.core.references.open_entry import OpenEntry
from refmine.errors import RefmineError
from refmine.reference import Label

ANNOTATORS_ACTIONS = (Action.DRAFT, Action.ACCEPT, Action.FLAG)
REVIEWERS_ACTIONS = (Action.REVIEW_DRAFT, Action.APPROVE, Action.DISCARD, Action.SEND_BACK)

#: Any of spans, authors, language, style and comment. What is absent stays as it is.
Edits = Mapping[str, Any]


def save(access: Access, request: ChangeRequest, action: Action, edits: Edits) -> OpenEntry:
    if action in REVIEWERS_ACTIONS:
        access.require(Role.REVIEWER)
    step = review if action in REVIEWERS_ACTIONS else annotate
    return apply(access, request, lambda change: step(change, action, edits)).opened


def annotate(change: Change, action: Action, edits: Edits, *, timed: bool = True) -> None:
    """Save an annotator's reading. Any action but accept and flag leaves it as finished or not."""
    opened, entry = change.opened, change.opened.entry
    require_open(opened, Mode.ANNOTATE)
    own = opened.own or Annotation(entry=entry, user=opened.access.user)
    details = {
        name: edits[name] for name, now in opened.details.items() if edits.get(name, now) != now
    }
    own.details |= details
    _copy(edited(opened, edits), own)
    own.version += 1
    if action in (Action.ACCEPT, Action.FLAG):
        if own.state == State.DRAFT:
            totals.credit(opened.access, Mode.ANNOTATE, timed=timed)
        own.state, own.not_a_reference = State.DONE, action == Action.FLAG
        own.spans = spans.vouched(own.spans)
        _release(opened)
    if not opened.own:
        opened.annotations.append(own)
    # The other of two annotators must not be told of a conflict with work that they cannot see.
    if not (opened.is_double and entry.status in TO_ANNOTATE):
        entry.version += 1
    if opened.is_double:
        _settle_two(opened)
    else:
        _settle_one(opened, own)
    own.save()
    if own.state != State.DONE:
        queue.renew(opened.access, [entry.pk])
    _add_note(change, edits)
    change.commit(action, own)


def review(change: Change, action: Action, edits: Edits, *, timed: bool = True) -> None:
    """Save a reviewer's reading as the entry's. Other actions than the verdicts keep its status."""
    opened, entry = change.opened, change.opened.entry
    _check_review(opened, action, edits)
    labelling, details = edited(opened, edits), opened.details
    _adopt(opened, labelling, {name: edits.get(name, now) for name, now in details.items()})
    if entry.status == Status.PENDING or len(opened.handed_in) < 2:
        entry.is_double = False
    entry.version += 1
    entry.reviewer = opened.access.user
    if action in (Action.APPROVE, Action.DISCARD, Action.SEND_BACK):
        if entry.status not in (Status.APPROVED, Status.DISCARDED):
            totals.credit(opened.access, Mode.REVIEW, timed=timed)
        entry.assignee = None
        entry.claims.all().delete()
    else:
        queue.renew(opened.access, [entry.pk])
    if action == Action.SEND_BACK:
        _send_back(opened)
    elif action in (Action.APPROVE, Action.DISCARD):
        entry.spans, entry.not_a_reference = spans.vouched(entry.spans), action == Action.DISCARD
        entry.status = Status.DISCARDED if entry.not_a_reference else Status.APPROVED
        _drop(opened, [each for each in opened.annotations if each.state == State.DRAFT])
        _mark(opened, State.DONE)
    _add_note(change, edits)
    change.commit(action, entry)


def edited(opened: OpenEntry, edits: Edits) -> Labelling:
    """What the person sees, with their edits. Nothing is stored."""
    text, seen = opened.entry.text, opened.labelling
    new = spans.checked(text, edits["spans"], seen.spans) if "spans" in edits else seen.spans
    names = [spans.values_of(Label.AUTHOR, text, each) for each in (seen.spans, new)]
    authors = edits.get("authors", seen.authors if names[0] == names[1] else None)
    return Annotation(spans=new, authors=authors, not_a_reference=seen.not_a_reference)


def add_comment(access: Access, reference_id: int, text: str, save_id: str = "") -> Comment:
    with transaction.atomic():
        entry = OpenEntry.get(access, reference_id, lock=True).entry
        own = entry.comments.filter(user=access.user, save_id=save_id)
        landed = own.first() if save_id else None
        return landed or entry.comments.create(user=access.user, text=text, save_id=save_id)


def _check_review(opened: OpenEntry, action: Action, edits: Edits) -> None:
    entry = opened.entry
    if entry.status in TO_ANNOTATE and action not in (Action.APPROVE, Action.DISCARD):
        raise RefmineError(_("This reference is still being annotated."))
    if action == Action.SEND_BACK and not edits.get("comment"):
        raise RefmineError(_("Say in a comment what should be changed."))
    is_unsettled = entry.status == Status.DISPUTED and not entry.reviewer_id
    if action == Action.APPROVE and is_unsettled and "spans" not in edits:
        raise RefmineError(_("The annotators disagree. Choose one reading, or make your own."))


def _settle_one(opened: OpenEntry, own: Annotation) -> None:
    _adopt(opened, own, own.details)
    own.details = {}
    if own.state == State.DONE:
        _drop(opened, opened.others)
        opened.entry.status = _finished_status(opened)
    elif opened.entry.status == Status.MACHINE:
        opened.entry.status = Status.PENDING


def _settle_two(opened: OpenEntry) -> None:
    entry = opened.entry
    done = [each for each in opened.annotations if each.state == State.DONE]
    if len(done) < 2:
        return
    first, second = sorted(done, key=lambda each: each.user_id)
    if entry.status == Status.PENDING:
        _drop(opened, [each for each in opened.annotations if each.state == State.DRAFT])
        pair = {"project": opened.access.project, "first": first.user, "second": second.user}
        readings: dict[str, Any] = {
            name: [] if each.not_a_reference else each.spans
            for name, each in (("first_spans", first), ("second_spans", second))
        }
        Pairing.objects.get_or_create(entry=entry, defaults={"text": entry.text} | pair | readings)
    is_agreed = first.not_a_reference == second.not_a_reference and (
        first.not_a_reference
        or (first.authors == second.authors and not spans.changed_labels(first.spans, second.spans))
    )
    details = first.details | second.details
    _adopt(opened, first if is_agreed else Annotation(spans=entry.predicted), details)
    entry.status = _finished_status(opened) if is_agreed else Status.DISPUTED


def _finished_status(opened: OpenEntry) -> Status:
    if opened.access.project.needs_review:
        return Status.FLAGGED if opened.entry.not_a_reference else Status.ANNOTATED
    return Status.DISCARDED if opened.entry.not_a_reference else Status.APPROVED


def _send_back(opened: OpenEntry) -> None:
    entry = opened.entry
    team = set(opened.access.project.memberships.values_list("user", flat=True))
    gone = [
        each
        for each in opened.annotations
        if not each.user.is_active or not (each.user_id in team or each.user.is_superuser)
    ]
    _drop(opened, gone)
    _mark(opened, State.RETURNED)
    entry.is_double = len(opened.handed_in) == 2
    entry.status = Status.RETURNED if opened.handed_in else Status.PENDING
    entry.reviewer = None


def _mark(opened: OpenEntry, state: State) -> None:
    for annotation in opened.handed_in:
        if annotation.state != state:
            annotation.state = state
            annotation.save(update_fields=["state"])


def _release(opened: OpenEntry) -> None:
    """End this person's lease and assignment, now that they have finished."""
    queue.end_annotating(opened.entry.pk, opened.access.user.pk, only_own=opened.is_double)
    if (
        not opened.is_double
        or opened.entry.assignee_id == opened.access.user.pk
        or opened.handed_in
    ):
        opened.entry.assignee = None


def _adopt(opened: OpenEntry, labelling: Labelling, details: Mapping[str, str]) -> None:
    """Make these the entry's own labels."""
    entry = opened.entry
    if spans.changed_labels(entry.spans, labelling.spans):
        # A person has labelled the text, so what has no label now is known to have none.
        entry.unknown = []
    _copy(labelling, entry)
    for name, value in details.items():
        setattr(entry, name, value)


def _copy(source: Labelling, target: Labelling) -> None:
    target.spans, target.authors = source.spans, source.authors
    target.not_a_reference = source.not_a_reference


def _drop(opened: OpenEntry, annotations: list[Annotation]) -> None:
    """Forget readings that no longer count. The history keeps them."""
    for annotation in annotations:
        opened.annotations.remove(annotation)
        annotation.delete()


def _add_note(change: Change, edits: Edits) -> None:
    if text := edits.get("comment"):
        change.opened.entry.comments.create(user=change.opened.access.user, text=text)
