"""A project's references for other apps to read, as the library's `Reference`s."""

from collections.abc import Iterator
from itertools import islice

from annotation.core.projects.models import Project
from annotation.core.references.entries import with_record
from annotation.core.references.models import Entry
from annotation.core.references.order import Numbering
from annotation.core.references.selectors import Filters, find_page
from refmine.reference import Reference

_BATCH_SIZE = 500


def filtered_entries(project: Project, filters: Filters) -> Iterator[Entry]:
    """In document order, a batch at a time, with no transaction or cursor held between batches."""
    after: int | None = 0
    while after is not None:
        page = find_page(project, filters, after=after, size=_BATCH_SIZE)
        yield from page.entries
        after = page.after


def filtered_references(project: Project, filters: Filters) -> Iterator[Reference]:
    """With records, sources and columns. What is no reference is left out, unless asked for."""
    numbering = Numbering()
    found = filtered_entries(project, filters)
    wanted = (entry for entry in found if filters.status or not entry.not_a_reference)
    while some := list(islice(wanted, _BATCH_SIZE)):
        yield from numbering.sourced(some, map(with_record, some))
