"""A project's references for other apps to read, as the library's `Reference`s."""

import math
from collections.abc import Iterator
from itertools import islice

from annotation.core.projects.models import Project
from annotation.core.references import examining
from annotation.core.references.documents import alive_documents
from annotation.core.references.entries import with_record
from annotation.core.references.models import Entry
from annotation.core.references.order import Numbering
from annotation.core.references.selectors import Filters, find_page
from refmine.reference import Reference

#: A download can give way to other requests only between batches.
_BATCH_SIZE = 100


def filtered_entries(project: Project, filters: Filters) -> Iterator[Entry]:
    """In document order, a batch at a time, with no transaction or cursor held between batches.

    What is deleted while it is being read raises an error, so that no part passes for the whole.
    """
    examining.refresh(project, filters.finding, filters.document, patience=math.inf)
    after: int | None = 0
    reading: set[int] = set()
    while after is not None:
        page = find_page(project, filters, after=after, size=_BATCH_SIZE)
        alive = alive_documents(project, {entry.document_id for entry in page.entries}, reading)
        found = [entry for entry in page.entries if entry.document_id in alive]
        yield from found
        after, reading = page.after, {entry.document_id for entry in found[-1:]}


def filtered_references(project: Project, filters: Filters) -> Iterator[Reference]:
    """With records, sources and columns. What is no reference is left out, unless asked for."""
    return (reference for _entry, reference in entries_and_references(project, filters))


def entries_and_references(project: Project, filters: Filters) -> Iterator[tuple[Entry, Reference]]:
    numbering = Numbering()
    found = filtered_entries(project, filters)
    wanted = (entry for entry in found if filters.status or not entry.not_a_reference)
    while some := list(islice(wanted, _BATCH_SIZE)):
        yield from zip(some, numbering.sourced(some, map(with_record, some)), strict=True)
