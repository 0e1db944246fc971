"""Stored links as the library's, for the API, the pages and the exports."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.http import StreamingHttpResponse
from django.utils.text import slugify

from annotation.base.downloads import attachment
from annotation.core.projects.models import Project
from annotation.core.projects.people import person
from annotation.core.references.documents import alive_documents
from annotation.features.journals.models import Link
from annotation.features.journals.selectors import Filters, journals_of, listed
from refmine import journals
from refmine.journals.model import Candidate, Clue, Confirmation, Outcome, Route
from refmine.journals.writing import FORMATS

_BATCH_SIZE = 500


def as_results(links: Sequence[Link]) -> list[journals.Link]:
    """With one query for them all. A journal that a person picked becomes the first candidate."""
    records = {key: row.record for key, row in journals_of(links).items()}
    return [_as_result(link, records) for link in links]


def _as_result(link: Link, records: dict[str, journals.Journal]) -> journals.Link:
    found = link.found
    candidates = [
        Candidate(
            records[each["id"]], each["score"], each["matched"], tuple(map(Clue, each["clues"]))
        )
        for each in found["candidates"]
    ]
    if link.journal:
        key = link.journal.key
        candidates += (
            []
            if key in {each.journal.id for each in candidates}
            else [Candidate(link.journal.record, 0, "", ())]
        )
        candidates.sort(key=lambda each: each.journal.id != key)
    entry = link.entry
    return journals.Link(
        journals.Publication(
            **link.cited, year=link.year, language=entry.language, text=entry.text
        ),
        Outcome(link.outcome),
        found["route"] and Route(found["route"]),
        tuple(candidates),
        Confirmation(link.confirmation) if link.confirmation else None,
        ambiguous=found["ambiguous"] and not link.decided_at,
        doubtful=link.is_doubtful,
        pages=tuple(found["pages"]),
    )


def payloads(links: Sequence[Link]) -> list[dict[str, Any]]:
    return [
        {
            "id": link.entry_id,
            **result.to_dict(),
            "decided_by": person(link.decided_by),
            "decided_at": link.decided_at,
        }
        for link, result in zip(links, as_results(links), strict=True)
    ]


def export(project: Project, filters: Filters, format_name: str) -> StreamingHttpResponse:
    chosen = FORMATS[format_name]
    filename = f"{slugify(project.name)[:80] or 'project'}-journals{chosen.extension}"
    return attachment(chosen.write(_stream(project, filters)), chosen.media_type, filename)


def _stream(project: Project, filters: Filters) -> Iterator[journals.Link]:
    after, last_document = 0, set[int]()
    while links := list(listed(project, filters).filter(entry__gt=after)[:_BATCH_SIZE]):
        yield from as_results(links)
        after, last_document = links[-1].entry_id, {links[-1].entry.document_id}
    alive_documents(project, set(), last_document)
