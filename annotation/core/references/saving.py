"""Annotators' and reviewers' saves, and the status that follows from them."""

from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _

from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from annotation.core.references import pairing, queue, spans, totals
from annotation.core.references.changes import Change, ChangeRequest, apply, require_open
from annotation.core.references.models import Action, Annotation, Comment, Mode, State, Status
from annotation.core.references.models.entries import SETTLED, TO_ANNOTATE
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.work import DETAILS, Edits, Work
from refmine.errors import RefmineError

ANNOTATORS_ACTIONS = (Action.DRAFT, Action.ACCEPT, Action.FLAG)
REVIEWERS_ACTIONS = (Action.REVIEW_DRAFT, Action.APPROVE, Action.DISCARD, Action.SEND_BACK)
_HANDING_IN = (Action.ACCEPT, Action.FLAG)
_VERDICTS = (Action.APPROVE, Action.DISCARD)


def save(access: Access, request: ChangeRequest, action: Action, edits: Edits) -> Change:
    """`edits` may also hold a `comment`, and a `new_text` to which its spans then refer."""
    if action in REVIEWERS_ACTIONS:
        access.require(Role.REVIEWER)
    step, mode = (review, Mode.REVIEW) if action in REVIEWERS_ACTIONS else (annotate, Mode.ANNOTATE)
    request = request._replace(mode=mode)
    return apply(access, request, lambda change: step(change, action, edits))


def annotate(change: Change, action: Action, edits: Edits, *, timed: bool = True) -> None:
    """Save an annotator's work. Any action but accept and flag leaves it a draft."""
    opened, entry = change.opened, change.opened.entry
    require_open(opened, Mode.ANNOTATE)
    # The other of two annotators must not be told of a conflict with work that they cannot see.
    if not (opened.is_double and entry.status in TO_ANNOTATE):
        entry.version += 1
    work = _edited(change, edits)
    own = opened.own or Annotation(entry=entry, user=opened.access.user)
    if action in _HANDING_IN:
        work = _finished(work, is_flagged=action == Action.FLAG)
        if own.state == State.DRAFT and not change.repeats(_HANDING_IN):
            totals.credit(opened.access, Mode.ANNOTATE, timed=timed)
        own.state = State.DONE
        _release(opened)
    else:
        _keep_draft(change, work, Mode.ANNOTATE)
    _give(opened, own, work)
    if not opened.own:
        opened.annotations.append(own)
    if action in _HANDING_IN and opened.is_double:
        _settle_two(opened)
    elif action in _HANDING_IN:
        _adopt(opened, work)
        _drop(opened, opened.others)
        entry.status = _finished_status(opened)
    _add_note(change, edits)
    change.commit(action, work)


def review(change: Change, action: Action, edits: Edits, *, timed: bool = True) -> None:
    """Save a reviewer's work. It becomes the entry's with a verdict, or when it is sent back."""
    opened, entry = change.opened, change.opened.entry
    _check_review(opened, action, edits)
    work = _edited(change, edits)
    is_corrected = bool(entry.reviewer_id or work.differences(change.seen))
    if entry.status == Status.PENDING or len(opened.handed_in) < 2:
        entry.is_double = False
    entry.version += 1
    entry.reviewer = opened.access.user
    if action in (*_VERDICTS, Action.SEND_BACK):
        is_new = entry.status not in (Status.APPROVED, Status.DISCARDED)
        if is_new and not change.repeats(_VERDICTS):
            totals.credit(opened.access, Mode.REVIEW, timed=timed)
        entry.assignee = None
        entry.claims.all().delete()
    if action == Action.SEND_BACK:
        _send_back(opened, work, is_corrected=is_corrected)
    elif action in _VERDICTS:
        work = _finished(work, is_flagged=action == Action.DISCARD)
        _adopt(opened, work)
        entry.status = Status.DISCARDED if work.not_a_reference else Status.APPROVED
        _drop(opened, [each for each in opened.annotations if each.state == State.DRAFT])
        _mark(opened, State.DONE)
    elif action == Action.RESTORE and _may_stay_approved(opened, work):
        _adopt(opened, work)
    else:
        _keep_draft(change, work, Mode.REVIEW)
    _add_note(change, edits)
    change.commit(action, work)


def reopen(opened: OpenEntry, mode: Mode, *, is_unflagged: bool = False) -> None:
    """What was finished and has been changed must be finished again."""
    entry, own = opened.entry, opened.own
    is_settled = entry.status in SETTLED or (is_unflagged and entry.status == Status.FLAGGED)
    if mode == Mode.REVIEW:
        if is_settled:
            entry.status = Status.FLAGGED if entry.not_a_reference else Status.ANNOTATED
            entry.reviewer = opened.access.user
        return
    if is_settled or (opened.is_double and entry.status not in TO_ANNOTATE):
        entry.status = Status.PENDING
    if own and own.state == State.DONE and entry.status in TO_ANNOTATE:
        own.state = State.DRAFT if entry.status == Status.PENDING else State.RETURNED
        queue.lease(opened.access, [entry], Mode.ANNOTATE)


def add_comment(access: Access, reference_id: int, text: str, save_id: str = "") -> Comment:
    with transaction.atomic():
        entry = OpenEntry.get(access, reference_id, lock=True).entry
        own = entry.comments.filter(user=access.user, save_id=save_id)
        landed = own.first() if save_id else None
        return landed or entry.comments.create(user=access.user, text=text, save_id=save_id)


def _edited(change: Change, edits: Edits) -> Work:
    change.retype(edits.get("new_text", change.opened.entry.text))
    return change.opened.work.edited(edits)


def _finished(work: Work, *, is_flagged: bool) -> Work:
    return replace(work, spans=spans.vouched(work.spans), not_a_reference=is_flagged)


def _keep_draft(change: Change, work: Work, mode: Mode) -> None:
    opened, entry = change.opened, change.opened.entry
    # Taken back, a flag ends at once: a draft must not keep a reference out of exports.
    is_unflagged = entry.not_a_reference and not work.not_a_reference
    entry.not_a_reference &= not is_unflagged
    if is_unflagged or work.text != change.seen.text or work.differences(change.seen):
        reopen(opened, mode, is_unflagged=is_unflagged)
    if mode == Mode.REVIEW or not opened.is_double:
        entry.draft = work.beyond(Work.of(entry))
    queue.renew(opened.access, [entry.pk])


def _may_stay_approved(opened: OpenEntry, work: Work) -> bool:
    """Where there is review, a reviewer's choice of a whole version is a verdict on it."""
    is_approved = opened.entry.status == Status.APPROVED
    return is_approved and opened.access.project.needs_review and not work.not_a_reference


def _check_review(opened: OpenEntry, action: Action, edits: Edits) -> None:
    entry = opened.entry
    if entry.status in TO_ANNOTATE and action not in _VERDICTS:
        raise RefmineError(_("This reference is still being annotated."))
    if action == Action.SEND_BACK and not edits.get("comment"):
        raise RefmineError(_("Say in a comment what should be changed."))
    is_unsettled = entry.status == Status.DISPUTED and not entry.reviewer_id
    if action == Action.APPROVE and is_unsettled and "spans" not in edits:
        raise RefmineError(_("The annotators disagree. Choose one reading, or make your own."))


def _settle_two(opened: OpenEntry) -> None:
    entry = opened.entry
    done = [each for each in opened.annotations if each.state == State.DONE]
    if len(done) < 2:
        return
    first, second = sorted(done, key=lambda each: each.user_id)
    pair = pairing.compared(entry, first, second)
    if entry.status == Status.PENDING:
        _drop(opened, [each for each in opened.annotations if each.state == State.DRAFT])
        pairing.keep_first(pair)
    details = first.details | second.details
    if pair.is_identical:
        _adopt(opened, replace(Work.of(entry, first), **details))
        entry.status = _finished_status(opened)
    else:
        models = replace(Work.of(entry), spans=entry.predicted, corrections={}, **details)
        _adopt(opened, replace(models, not_a_reference=False))
        entry.status = Status.DISPUTED


def _finished_status(opened: OpenEntry) -> Status:
    if opened.access.project.needs_review:
        return Status.FLAGGED if opened.entry.not_a_reference else Status.ANNOTATED
    return Status.DISCARDED if opened.entry.not_a_reference else Status.APPROVED


def _send_back(opened: OpenEntry, work: Work, *, is_corrected: bool) -> None:
    entry = opened.entry
    team = set(opened.access.project.memberships.values_list("user", flat=True))
    gone = [
        each
        for each in opened.annotations
        if not each.user.is_active or not (each.user_id in team or each.user.is_superuser)
    ]
    _drop(opened, gone)
    _mark(opened, State.RETURNED)
    _adopt(opened, work)
    entry.is_double = len(opened.handed_in) == 2
    entry.status = Status.RETURNED if opened.handed_in else Status.PENDING
    entry.reviewer = None
    # Two annotators each see their own work, so the reviewer's corrections must become it.
    for annotation in opened.handed_in if is_corrected else ():
        _give(opened, annotation, work)


def _mark(opened: OpenEntry, state: State) -> None:
    for annotation in opened.handed_in:
        annotation.state = state


def _release(opened: OpenEntry) -> None:
    """End this person's lease and assignment, now that they have finished."""
    queue.end_annotating(opened.entry.pk, opened.access.user.pk, only_own=opened.is_double)
    if (
        not opened.is_double
        or opened.entry.assignee_id == opened.access.user.pk
        or opened.handed_in
    ):
        opened.entry.assignee = None


def _give(opened: OpenEntry, annotation: Annotation, work: Work) -> None:
    """Make this an annotator's own work."""
    own = (work.beyond(Work.of(opened.entry)) or {}) if opened.is_double else {}
    work.put(annotation)
    annotation.details = {name: own[name] for name in DETAILS if name in own}
    annotation.version += 1


def _adopt(opened: OpenEntry, work: Work) -> None:
    """Make this the entry's own work, which is what is exported."""
    entry = opened.entry
    if spans.changed_labels(entry.spans, work.spans):
        # A person has labelled the text, so what has no label now is known to have none.
        entry.unknown = []
    work.put(entry)
    entry.language, entry.style, entry.draft = work.language, work.style, None


def _drop(opened: OpenEntry, annotations: list[Annotation]) -> None:
    """Forget readings that no longer count. The history keeps them."""
    for annotation in annotations:
        opened.annotations.remove(annotation)
        annotation.delete()


def _add_note(change: Change, edits: Edits) -> None:
    if text := edits.get("comment"):
        change.opened.entry.comments.create(user=change.opened.access.user, text=text)
