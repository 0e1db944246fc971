"""Give a document a revised file. It changes in one transaction, or not at all."""

from collections import defaultdict
from functools import partial
from itertools import islice

from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.segmenting import get_segmenter
from annotation.core.documents import parts
from annotation.core.documents.models import Document, Part
from annotation.core.documents.services import forget_file, stored_doubts
from annotation.core.projects.access import Access
from annotation.core.projects.models import Role
from annotation.core.references import entries, order, places, recording, sources, spans, totals
from annotation.core.references.changes import Change
from annotation.core.references.examining import MAX_LIST
from annotation.core.references.labelling import labelled_entries
from annotation.core.references.models import Action, Entry, Revision
from annotation.core.references.open_entry import OpenEntry
from annotation.features.proofing.comparing import Old, Row, compare, renumbered
from refmine.documents.lines import DocumentLines
from refmine.doubts import Doubt
from refmine.errors import Problem, RefmineError
from refmine.reading import Choices, read_references
from refmine.reference import Reference

TOO_LONG = gettext_noop("Only a list of up to 5,000 references can be given a revised file.")
SEVERAL = gettext_noop("That file holds several documents. Add it as a new upload.")
WORK_LOST = gettext_noop("changed or gone in the revised file, so the work on it was not kept")
_MADE = (Action.ADD, Action.SPLIT, Action.MERGE)


def replace(attempt: JobAttempt, document: Document, name: str, choices: Choices) -> dict[str, int]:
    references, read, doubts = _read(attempt, document, name, choices)
    layout, new_parts = (
        parts.prepared(document, document.revised_file, read) if read else (None, [])
    )
    old_file, document.name = str(document.file.name), name
    # Labels that were vouched for were the first file's.
    document.labels_approved = False
    fresh = dict(zip(map(id, references), labelled_entries(document, 0, references), strict=True))
    with attempt.transaction():
        order.lock(document.pk)
        old = _old(document)
        rows = compare(old, references, read)
        kept = {row.entry for row in rows if row.entry}
        gone = [each.entry for each in old if each.entry not in kept]
        entries.delete(Entry.objects.filter(pk__in=[entry.pk for entry in gone]))
        _arrange(document, rows, fresh)
        _renumber(attempt, document, rows)
        recording.rebuild(order.listed(document.pk))
        document.parts.all().delete()
        Part.objects.bulk_create(new_parts, batch_size=50)
        Document.objects.filter(pk=document.pk).update(
            name=name,
            file=document.revised_file.name,
            revised_file="",
            size=len(rows),
            warnings=stored_doubts(doubts),
            layout={},
            is_as_imported=True,
            checked_at=None,
            checked_by=None,
        )
        if layout:
            parts.set_layout(document, layout)
        counts = {"kept": len(kept), "added": len(rows) - len(kept), "removed": len(gone)}
        attempt.save_checkpoint(counts)
    for entry in gone:
        if entry.touched:
            attempt.report(Problem(name, None, WORK_LOST, entry.text))
    forget_file(old_file)
    return counts


def _read(
    attempt: JobAttempt, document: Document, name: str, choices: Choices
) -> tuple[list[Reference], DocumentLines | None, list[Doubt]]:
    read: list[DocumentLines] = []
    doubts: list[Doubt] = []
    with document.revised_file.open("rb") as stream:
        found = read_references(
            stream,
            name,
            choices=choices,
            report=attempt.report,
            warn=doubts.append,
            keep=read.append,
            progress=attempt.slow_progress,
            segmenter=get_segmenter(document.project_id),
        )
        references = list(islice(found, MAX_LIST + 1))
    if len(references) > MAX_LIST:
        raise RefmineError(TOO_LONG)
    origins = [each.source or {} for each in references]
    if any("citing" in each or each.get("name", "").startswith(f"{name}/") for each in origins):
        raise RefmineError(SEVERAL)
    return references, next(iter(read), None), doubts


def _old(document: Document) -> list[Old]:
    listed = order.listed(document.pk)
    history: dict[int, list[tuple[str, str]]] = defaultdict(list)
    revisions = Revision.objects.filter(entry__in=listed.filter(touched=True)).order_by("pk")
    for pk, action, text in revisions.values_list("entry", "action", "text"):
        history[pk].append((action, text))
    found = []
    for entry in listed.select_for_update():
        own = history[entry.pk]
        is_made = any(action in _MADE for action, _text in own)
        found.append(Old(entry, own[0][1] if own and not is_made else "", is_made))
    return found


def _arrange(document: Document, rows: list[Row], fresh: dict[int, Entry]) -> None:
    """Store the rows in their order. `fresh` has an unsaved entry for each reference, by its id."""
    free = places.spread(document.pk, len(rows), {row.entry.place for row in rows if row.entry})
    by_position = {
        (row.reference.source or {}).get("position"): place
        for place, row in zip(free, rows, strict=True)
        if row.reference
    }
    for place, (reference, entry) in zip(free, rows, strict=True):
        values = {
            "place": place,
            "source": sources.stored(reference.source, document.name) if reference else None,
            "refers_to": by_position.get(reference.refers_to or 0) if reference else None,
        }
        if entry:
            Entry.objects.filter(pk=entry.pk).update(**values)
        else:
            vars(entry := fresh[id(reference)]).update(values)
            entry.save()
            totals.move(document.project_id, after=[entry.status])


def _renumber(attempt: JobAttempt, document: Document, rows: list[Row]) -> None:
    """An entry keeps its labels and its status when only its number changes."""
    user = attempt.job.created_by
    for reference, old in rows:
        if not (reference and old) or (text := renumbered(old.text, reference)) == old.text:
            continue
        entry = Entry.objects.get(pk=old.pk)
        if entry.touched and user:
            [opened] = OpenEntry.of(Access(document.project, user, Role.MANAGER), [entry])
            change = Change(opened)
            change.retype(text)
            change.commit(Action.TEXT)
        elif not entry.touched:
            entry.spans = spans.carried(entry.spans, old.text, text)
            entries.move_text(entry, text, partial(spans.carried, old=old.text, new=text))
            entry.save()
