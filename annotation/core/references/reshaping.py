"""Changes to an entry's text: fix it, split it, merge it, or restore it from its history."""

from collections.abc import Callable
from copy import copy

from django.utils.translation import gettext as _

from annotation.base.segmenting import get_segmenter
from annotation.core.projects.access import Access, not_found
from annotation.core.references import entries, order, places, queue, saving, sources, spans
from annotation.core.references.changes import (
    Change,
    ChangeRequest,
    apply,
    require_open,
    revision_of,
)
from annotation.core.references.models import (
    Action,
    Annotation,
    Entry,
    Mode,
    Revision,
    State,
    Status,
)
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.spans import Spans
from refmine.errors import RefmineError
from refmine.reference import MAX_REFERENCE_LENGTH, Label
from refmine.segmenters import Segmenter


def fix_text(access: Access, request: ChangeRequest, text: str) -> Change:
    def step(change: Change) -> None:
        require_open(change.opened, change.opened.mode)
        _retype(change.opened, text)
        change.commit(Action.TEXT)

    return apply(access, request, step)


def split(access: Access, request: ChangeRequest, at: int) -> Change:
    """Cut an entry in two at an offset. The change's `other_id` is the second half's."""
    segmenter = get_segmenter(access.project.pk)

    def step(change: Change) -> None:
        opened, text = change.opened, change.opened.entry.text
        require_open(opened, opened.mode)
        head, tail = text[:at].rstrip(), text[at:].lstrip()
        if not head or not tail:
            raise RefmineError(_("Choose a place with text on both sides of it."))
        _reopen(opened)
        second = _copy_after(opened)
        start = len(text) - len(tail)
        opened.entry.source, second.entry.source = sources.cut(opened.entry.source, at / len(text))
        _reshape(second, tail, lambda old: spans.cut(old, start, len(text)), segmenter)
        _reshape(opened, head, lambda old: spans.cut(old, 0, len(head)), segmenter)
        second.entry.save()
        revision = revision_of(second.entry, Action.SPLIT, second.labelling)
        revision.user = access.user
        revision.save()
        queue.lease(access, [second.entry], second.mode)
        change.other_id, change.added = second.entry.pk, [second.entry.status]
        change.commit(Action.SPLIT)

    return apply(access, request, step)


def merge(access: Access, request: ChangeRequest) -> Change:
    """Join the next entry of the document to this one. The change's `other_id` was its id."""
    segmenter = get_segmenter(access.project.pk)

    def step(change: Change) -> None:
        opened = change.opened
        require_open(opened, opened.mode)
        following = _mergeable(opened)
        text = f"{opened.entry.text} {following.entry.text}"
        if len(text) > MAX_REFERENCE_LENGTH:
            raise RefmineError(_("Together they would be too long for one reference."))
        _reopen(opened)
        _join(opened, following, text, segmenter)
        following.entry.comments.update(entry=opened.entry)
        following.entry.revisions.update(entry=opened.entry, save_id="")
        change.other_id, change.removed = following.entry.pk, [following.entry.status]
        following.entry.delete()
        opened.entry.source = sources.joined(opened.entry.source, following.entry.source)
        order.vacated(opened.entry.document_id, [following.entry.place], opened.entry.place)
        change.commit(Action.MERGE)

    return apply(access, request, step)


def restore(access: Access, request: ChangeRequest, revision_id: int) -> Change:
    def step(change: Change) -> None:
        opened = change.opened
        require_open(opened, opened.mode)
        revision = Revision.objects.filter(opened.visible, pk=revision_id).first()
        if revision is None:
            raise not_found()
        # The text of before a split or merge would double or lose another entry's.
        later = opened.entry.revisions.filter(pk__gt=revision.pk)
        is_reshaped = later.filter(action__in=[Action.SPLIT, Action.MERGE]).exists()
        if revision.text != opened.entry.text and not is_reshaped:
            _retype(opened, revision.text)
        old = spans.carried(revision.spans, revision.text, opened.entry.text)
        edits = {"spans": spans.as_dicts(old), "authors": revision.authors}
        edits |= {"language": revision.language, "style": revision.style}
        save = saving.review if opened.mode == Mode.REVIEW else saving.annotate
        save(change, Action.RESTORE, edits)

    return apply(access, request, step)


def _retype(opened: OpenEntry, text: str) -> None:
    old = opened.entry.text
    _reshape(opened, text, lambda before: spans.carried(before, old, text), None)


def _reshape(
    opened: OpenEntry, text: str, move: Callable[[Spans], Spans], segmenter: Segmenter | None
) -> None:
    """Give the entry a new text, and move every reading on to it.

    With a segmenter, a reading that was still the model's becomes its reading of the new text.
    """
    entry, old_text, predicted = opened.entry, opened.entry.text, opened.entry.predicted
    is_fresh = bool(segmenter and entry.model_name)
    if segmenter and is_fresh:
        entries.set_prediction(entry, segmenter.segment([text])[0], segmenter.name)
    else:
        entry.predicted = move(predicted)
    for labelling in (entry, *opened.annotations):
        before = labelling.spans
        is_models = is_fresh and not spans.changed_labels(predicted, before)
        labelling.spans = entry.predicted if is_models else move(before)
        names = spans.values_of(Label.AUTHOR, text, labelling.spans)
        if names != spans.values_of(Label.AUTHOR, old_text, before):
            labelling.authors = None
    stretches = move([["", start, end, None] for start, end in entry.unknown])
    entry.unknown = [stretch[1:3] for stretch in stretches]
    entries.set_text(entry, text)
    entry.version += 1
    for annotation in opened.annotations:
        annotation.save()


def _reopen(opened: OpenEntry) -> None:
    """A split or merge makes another reference of it, which nobody has checked yet."""
    entry, seen = opened.entry, opened.labelling
    if not opened.is_blind:
        entry.spans, entry.authors = seen.spans, seen.authors
    if opened.mode == Mode.REVIEW:
        entry.status, entry.reviewer, entry.is_double = Status.ANNOTATED, opened.access.user, False
    else:
        entry.is_double = opened.is_blind
        entry.status = Status.PENDING
        for annotation in opened.annotations:
            annotation.state, annotation.not_a_reference = State.DRAFT, False
    entry.not_a_reference, entry.work = False, ""


def _copy_after(opened: OpenEntry) -> OpenEntry:
    """A stored copy of the entry and its readings, next in the document."""
    entry = opened.entry
    [place] = order.room_after(entry.document_id, entry.place)
    second = copy(entry)
    second.pk, second.place, second.touched, second.corrected = None, place, True, None
    second.refers_to = None
    second.save(force_insert=True)
    readings = [
        Annotation(entry=second, user=each.user, state=each.state, spans=each.spans)
        for each in opened.annotations
    ]
    return OpenEntry(opened.access, second, readings)


def _mergeable(opened: OpenEntry) -> OpenEntry:
    _first, last = places.document_range(opened.entry.document_id)
    after = Entry.objects.filter(place__range=(opened.entry.place + 1, last)).order_by("place")
    entry = after.select_for_update().first()
    if entry is None:
        raise RefmineError(_("This is the last reference of its document."))
    following = OpenEntry.of(opened.access, [entry])[0]
    is_free = following.mode == Mode.REVIEW or (following.can_annotate and not following.others)
    if not is_free or queue.holders(opened.access, [entry.pk]):
        raise RefmineError(_("Someone else is working on the next reference, or has finished it."))
    return following


def _join(opened: OpenEntry, following: OpenEntry, text: str, segmenter: Segmenter) -> None:
    entry, other = opened.entry, following.entry
    offset = len(entry.text) + 1
    own_tail = following.labelling.spans
    is_labelled = not other.model_name or bool(spans.changed_labels(other.predicted, own_tail))
    if opened.is_blind and is_labelled and not opened.own:
        opened.annotations.append(
            Annotation(entry=entry, user=opened.access.user, spans=entry.spans)
        )
    # In a blind entry, what this person made of the second half goes into their reading alone.
    for labelling in (entry, *opened.annotations):
        is_own = labelling is opened.own or not opened.is_blind
        tail = own_tail if is_own else other.predicted
        labelling.spans = labelling.spans + spans.shifted(tail, offset)
    entry.predicted = entry.predicted + spans.shifted(other.predicted, offset)
    entry.unknown = entry.unknown + [[start + offset, end + offset] for start, end in other.unknown]
    entry.text = text
    _reshape(opened, text, lambda joined: joined, segmenter if other.model_name else None)
