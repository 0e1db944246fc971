"""Changes to an entry's text: fix it, split it, merge it, or restore it from its history."""

from copy import copy
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from annotation.base.segmenting import get_segmenter
from annotation.core.projects.access import Access, not_found
from annotation.core.references import (
    corrections,
    entries,
    order,
    places,
    queue,
    saving,
    sources,
    spans,
)
from annotation.core.references.changes import (
    Change,
    ChangeRequest,
    ConflictError,
    apply,
    require_open,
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
from annotation.core.references.models.entries import SETTLED
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.work import Work, field_of
from refmine.errors import RefmineError
from refmine.records.language import detect_language
from refmine.reference import MAX_REFERENCE_LENGTH, Label
from refmine.segmenters import Segmenter


class Previewed(NamedTuple):
    """The next entry, as it was shown to the person who merges."""

    id: int
    text: str
    #: Where its labels must not have changed either.
    version: str | None = None

    def is_still(self, following: OpenEntry) -> bool:
        is_same_text = (following.entry.pk, following.entry.text) == (self.id, self.text)
        return is_same_text and self.version in (None, following.version)


def fix_text(access: Access, request: ChangeRequest, text: str) -> Change:
    def step(change: Change) -> None:
        opened, mode = change.opened, change.opened.mode
        require_open(opened, mode)
        is_settled = opened.entry.status in SETTLED and text != opened.entry.text
        change.retype(text)
        if is_settled:
            saving.reopen(opened, mode)
        change.commit(Action.TEXT)

    return apply(access, request, step)


def split(access: Access, request: ChangeRequest, at: int) -> Change:
    """Cut an entry in two at an offset. The change's `other_id` is the second half's."""
    segmenter = get_segmenter(access.project.pk)

    def step(change: Change) -> None:
        opened, text = change.opened, change.opened.entry.text
        require_open(opened, opened.mode)
        if not text[:at].strip() or not text[at:].strip():
            raise RefmineError(_("Choose a place with text on both sides of it."))
        _start_again(opened)
        is_language_guessed = opened.entry.language == _guessed_language(opened.entry)
        second = _copy_after(opened)
        making = Change(second)
        opened.entry.source, second.entry.source = sources.cut(opened.entry.source, at / len(text))
        _keep(second, len(text) - len(text[at:].lstrip()), len(text), segmenter)
        _keep(opened, 0, len(text[:at].rstrip()), segmenter)
        second.entry.language = _guessed_language(second.entry)
        if is_language_guessed:
            opened.entry.language = _guessed_language(opened.entry)
        making.commit(Action.SPLIT)
        queue.lease(access, [second.entry], second.mode)
        change.other_id, change.added = second.entry.pk, [second.entry.status]
        change.commit(Action.SPLIT)

    return apply(access, request, step)


def merge(access: Access, request: ChangeRequest, previewed: Previewed | None = None) -> Change:
    """Join the next entry of the document to this one. The change's `other_id` was its id."""
    segmenter = get_segmenter(access.project.pk)

    def step(change: Change) -> None:
        opened = change.opened
        require_open(opened, opened.mode)
        following = _mergeable(opened, previewed)
        if len(opened.entry.text) + len(following.entry.text) >= MAX_REFERENCE_LENGTH:
            raise RefmineError(_("Together they would be too long for one reference."))
        _start_again(opened)
        _join(opened, following, segmenter)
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
        old = Work.of(revision).on_text(opened.entry.text if is_reshaped else revision.text)
        save = saving.review if opened.mode == Mode.REVIEW else saving.annotate
        save(change, Action.RESTORE, old.to_dict() | {"new_text": old.text})

    return apply(access, request, step)


def _start_again(opened: OpenEntry) -> None:
    """A split or merge makes another reference of it, which nobody has checked yet."""
    entry, seen = opened.entry, opened.work
    if not opened.is_blind:
        entry.draft = seen.beyond(Work.of(entry))
    opened.rework(lambda work, _owner: replace(work, not_a_reference=False))
    if opened.mode == Mode.REVIEW:
        entry.status, entry.reviewer, entry.is_double = Status.ANNOTATED, opened.access.user, False
    else:
        entry.is_double = opened.is_blind
        entry.status = Status.PENDING
        for annotation in opened.annotations:
            annotation.state = State.DRAFT
    entry.work = ""


def _guessed_language(entry: Entry) -> str:
    """As an import would give it."""
    title = " ".join(spans.values_of(Label.TITLE, entry.text, entry.spans)[:1])
    return entry.document.language or detect_language(title, entry.text) or ""


def _copy_after(opened: OpenEntry) -> OpenEntry:
    """A stored copy of the entry, next in the document, with its readings but no one's language."""
    second = copy(opened.entry)
    [second.place] = order.room_after(second.document_id, second.place)
    second.pk, second.touched, second.corrected, second.refers_to = None, True, None, None
    second.draft = {part: each for part, each in (second.draft or {}).items() if part != "language"}
    second.save(force_insert=True)
    readings = [
        Annotation.objects.create(
            entry=second,
            user=each.user,
            state=each.state,
            spans=each.spans,
            corrections=each.corrections,
        )
        for each in opened.annotations
    ]
    return OpenEntry(opened.access, second, readings, opened.acting_as)


def _keep(opened: OpenEntry, start: int, end: int, segmenter: Segmenter) -> None:
    """Leave one half. A correction goes with its field, and otherwise with the first half."""

    def half(work: Work, _owner: Annotation | None) -> Work:
        inside = spans.cut(work.spans, start, end)
        first = {span[0] for span in spans.cut(work.spans, 0, start or end)}
        second = {span[0] for span in work.spans} - first
        kept = {
            variable: value
            for variable, value in work.corrections.items()
            if (field_of(variable) in second) == (start > 0)
        }
        return replace(work, text=work.text[start:end], spans=inside, corrections=kept)

    opened.rework(half)
    text = opened.entry.text[start:end]
    entries.move_text(opened.entry, text, partial(spans.cut, start=start, end=end))
    _segment_again(opened, segmenter)


def _mergeable(opened: OpenEntry, previewed: Previewed | None) -> OpenEntry:
    """The next entry. Neither a lease nor a flag stands in the way: a fragment often has one."""
    _first, last = places.document_range(opened.entry.document_id)
    after = Entry.objects.filter(place__range=(opened.entry.place + 1, last)).order_by("place")
    following = next(iter(OpenEntry.of(opened.access, list(after.select_for_update()[:1]))), None)
    if previewed and not (following and previewed.is_still(following)):
        raise ConflictError(opened, _("The next entry has changed since it was shown to you."))
    if following is None:
        raise RefmineError(_("This is the last reference of its document."))
    if not following.can_be_merged:
        raise RefmineError(_("The next reference is finished. Ask a reviewer to merge them."))
    is_begun = any(not each.not_a_reference for each in following.others)
    if is_begun and following.mode == Mode.ANNOTATE and not previewed:
        raise RefmineError(_("Someone is working on the next reference. Merge them in the editor."))
    return following


def _join(opened: OpenEntry, following: OpenEntry, segmenter: Segmenter) -> None:
    entry, other, access = opened.entry, following.entry, opened.access
    text, offset = f"{entry.text} {other.text}", len(entry.text) + 1
    # In a blind entry, what a person made of the second half goes into their reading alone.
    tails = {each.user: Work.of(other, each) for each in following.annotations}
    tails[access.user] = following.work
    models = Work(other.text, other.predicted, {})
    for user, tail in tails.items() if opened.is_blind else ():
        is_labelled = tail.corrections or spans.changed_labels(other.predicted, tail.spans)
        if is_labelled and all(each.user != user for each in opened.annotations):
            opened.annotations.append(Annotation(entry=entry, user=user, spans=entry.spans))

    def joined(work: Work, tail: Work) -> Work:
        both = work.spans + spans.shifted(tail.spans, offset)
        given = corrections.joined(work.corrections, tail.corrections)
        return replace(work, text=text, spans=both, corrections=given)

    def tail_for(owner: Annotation | None) -> Work:
        if opened.is_blind:
            return tails.get(owner.user, models) if owner else models
        return following.work if owner else Work.of(other)

    seen = joined(opened.work, following.work)
    opened.rework(lambda work, owner: joined(work, tail_for(owner)))
    if not opened.is_blind:
        entry.draft = seen.beyond(Work.of(entry))
    entry.predicted = entry.predicted + spans.shifted(other.predicted, offset)
    entry.unknown = entry.unknown + [[start + offset, end + offset] for start, end in other.unknown]
    entries.move_text(entry, text, lambda placed: placed)
    if other.model_name:
        _segment_again(opened, segmenter)


def _segment_again(opened: OpenEntry, segmenter: Segmenter) -> None:
    """Labels that were still the model's become its reading of the new text."""
    entry, before = opened.entry, opened.entry.predicted
    if not entry.model_name:
        return
    entries.set_prediction(entry, segmenter.segment([entry.text])[0], segmenter.name)

    def afresh(work: Work, _owner: Annotation | None) -> Work:
        is_models = not spans.changed_labels(before, work.spans)
        return replace(work, spans=entry.predicted) if is_models else work

    opened.rework(afresh)
