"""The checks of a document's whole list, and keeping their results for the filters."""

import time
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import enqueue
from annotation.core.documents import parts
from annotation.core.documents.models import Document
from annotation.core.projects.models import Project
from annotation.core.references import faults, order, sources
from annotation.core.references.entries import with_record
from annotation.core.references.models import Entry
from refmine.checks import Finding, check_list

#: A longer list is a collection, not one work's bibliography, and is not checked as a whole.
MAX_LIST = 5_000
#: How long a request spends on lists that have changed, before it leaves the rest to a job.
_PATIENCE_SECONDS = 1.0


class Examination(NamedTuple):
    #: Each with the entry that it concerns, if any.
    findings: list[tuple[Finding, Entry | None]]
    has_citations: bool


def is_too_long(document: Document) -> bool:
    return order.listed(document.pk)[MAX_LIST:].exists()


def examination(document: Document) -> Examination:
    """Of what has been handed in, so it shows nobody's draft or blind work."""
    entries = list(order.listed(document.pk)[:MAX_LIST])
    references = [
        replace(
            with_record(entry),
            source=_source(entry, position),
            refers_to=order.cited_place(entry, entry.corrections),
        )
        for position, entry in enumerate(entries, 1)
        if not entry.not_a_reference
    ]
    unit = document.layout.get("unit") or "line"
    findings, has_citations = check_list(references, parts.marks_of(document), unit)
    concerned = [entries[each.position - 1] if each.position else None for each in findings]
    return Examination(list(zip(findings, concerned, strict=True)), has_citations)


def examine(document: Document) -> None:
    """Store which entries are repeated or uncited."""
    listed = order.listed(document.pk)
    stale = listed.filter(faults__gt=0, project=document.project_id).alias(bit=_bit(faults.STALE))
    # First, so that a change made meanwhile marks the list again.
    Document.objects.filter(pk=document.pk).update(
        is_examined=not listed.filter(faults=None).exists()
    )
    stale.filter(bit__gt=0).update(faults=F("faults") - faults.STALE)
    if is_too_long(document):
        return
    wanted: dict[int, int] = defaultdict(int)
    for finding, entry in examination(document).findings:
        if entry:
            wanted[entry.pk] |= faults.bits([finding.kind]) & faults.OF_THE_LIST
    with transaction.atomic():
        for pk, stored in listed.exclude(faults=None).values_list("pk", "faults"):
            if (stored or 0) & faults.OF_THE_LIST != wanted[pk]:
                cleared = F("faults") - _bit(faults.OF_THE_LIST)
                Entry.objects.filter(pk=pk).update(faults=cleared + wanted[pk])


def refresh(
    project: Project,
    choice: str,
    document_id: int | None = None,
    *,
    patience: float = _PATIENCE_SECONDS,
) -> bool:
    """Call it before filtering by a kind of finding. False if a job has lists left to examine."""
    if not choice or not faults.mask(choice) & faults.OF_THE_LIST:
        return True
    waiting, deadline = _changed(project.pk), time.monotonic() + patience
    wanted = waiting.filter(pk=document_id) if document_id else waiting
    for pk in wanted.values_list("pk", flat=True):
        if time.monotonic() > deadline:
            jobs = Job.objects.filter(kind=examine_lists.name, scope=project.scope)
            if not jobs.filter(finished_at=None).exists():
                enqueue(examine_lists.bind(project_id=project.pk), scope=project.scope)
            return False
        for document in Document.objects.filter(pk=pk):
            examine(document)
    return True


@job_kind("examine_lists", title=_("Check the lists"))
def examine_lists(attempt: JobAttempt, *, project_id: int) -> None:
    ids = list(_changed(project_id).values_list("pk", flat=True))
    for done, pk in enumerate(ids):
        attempt.progress(done, len(ids))
        for document in Document.objects.filter(pk=pk):
            examine(document)


def _changed(project_id: int) -> QuerySet[Document]:
    faulty = Entry.objects.filter(project=project_id, faults__gt=0).alias(bit=_bit(faults.STALE))
    is_changed = Q(is_examined=False) | Q(pk__in=faulty.filter(bit__gt=0).values("document"))
    return Document.objects.filter(is_changed, project=project_id, is_deleted=False)


def _bit(mask: int) -> F:
    return F("faults").bitand(mask)  # type: ignore[return-value]


def _source(entry: Entry, position: int) -> sources.Source:
    """Only what is sound of it, and of this document's own file."""
    source: sources.Source = {"position": position}
    if entry.source and "note" in entry.source:
        source["note"] = entry.source["note"]
    if covered := sources.extent(entry.source):
        unit, first, last = covered
        source |= {unit: first, f"last_{unit}": last, "boxes": sources.boxes_of(entry.source)}
    return source
