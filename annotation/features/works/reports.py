"""A project's report: worked out when asked for, and kept while the project stays the same."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import Count, F, Max, Sum

from annotation.base.pacing import paced
from annotation.core.projects.extensions import indexing_of
from annotation.core.projects.models import Project
from annotation.core.references import spans
from annotation.core.references.models import Entry, Revision
from annotation.core.references.records import record_of
from annotation.core.references.work import field_of
from annotation.features.works.selectors import citing, in_batches
from refmine.reference import CslItem
from refmine.works.merging import MOST_MERGED
from refmine.works.reporting import corpus
from refmine.works.reporting.tables import Tables, tables_of


class Report(NamedTuple):
    corpus: corpus.Corpus
    tables: Tables


def report_of(project: Project) -> Report:
    """A reference that has not been grouped yet counts as a work of its own."""
    documents = project.documents.filter(is_deleted=False)
    catalogue, indexed = indexing_of(project)
    state = citing(project).aggregate(
        Count("pk"),
        Count("doi"),
        Sum("version"),
        Sum("record_version"),
        Max("created_at"),
        groups=Sum(F("membership__work") * (F("pk") % 997 + 1)),
        matches=Max("match__updated_at"),
    )
    state |= Revision.objects.filter(entry__project=project).aggregate(Max("pk"))
    described = tuple(documents.values_list("pk", "name", "title", "year", "doi"))
    authors = str(list(documents.values_list("authors", flat=True)))
    return _report(
        project, (*state.values(), described, authors), catalogue, frozenset(indexed.items())
    )


def merged_record(entries: Iterable[Entry]) -> CslItem:
    return corpus.record_of([_citation(entry, 0, None) for entry in entries])


def records_of(project: Project, work_ids: Iterable[int]) -> dict[int, tuple[CslItem, str]]:
    """Each work's merged record and its label."""
    found = {}
    for work in work_ids:
        if entries := list(citing(project).filter(membership__work=work)[:MOST_MERGED]):
            item = merged_record(entries)
            found[work] = item, corpus.label_of(item, entries[0].text)
    return found


def corrected_variables(entry: Entry) -> tuple[str, ...]:
    """Those of its record that people typed, or whose labels they moved."""
    if not entry.touched:
        return ()
    moved = spans.changed_labels(entry.predicted, entry.spans)
    typed = entry.corrections or {}
    return tuple(name for name in record_of(entry) if name in typed or field_of(name) in moved)


@lru_cache(maxsize=2)
def _report(
    project: Project, _state: tuple[Any, ...], catalogue: str, indexed: frozenset[tuple[int, str]]
) -> Report:
    titles = dict(indexed)
    entries = citing(project).annotate(work_id=F("membership__work"))
    citations = [
        _citation(entry, getattr(entry, "work_id", None) or -entry.pk, titles.get(entry.pk))
        for some in in_batches(entries)
        for entry in paced(some)
    ]
    documents = {
        each.pk: corpus.Document(each.name, each.csl)
        for each in project.documents.filter(is_deleted=False).defer("layout", "warnings")
    }
    alive = (each for each in citations if each.document in documents)
    whole = corpus.Corpus(documents, alive, catalogue=catalogue)
    return Report(whole, tables_of(whole))


def _citation(entry: Entry, work: int, indexed_as: str | None) -> corpus.Citation:
    known = entry.text, record_of(entry), entry.language, indexed_as, corrected_variables(entry)
    return corpus.Citation(entry.pk, entry.document_id, work, *known)
