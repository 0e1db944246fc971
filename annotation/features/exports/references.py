"""A project's references, each with all that an export says of where it came from."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from annotation.core.documents.models import Document
from annotation.core.projects.models import Project
from annotation.core.references.corrections import NAME_VARIABLES
from annotation.core.references.selectors import Filters
from annotation.core.references.streams import entries_and_references
from refmine.formats.origins import by_document
from refmine.records import spaced_initials
from refmine.reference import CslItem, Reference


def exported_references(project: Project, filters: Filters) -> Iterator[Reference]:
    citing_of = lru_cache(maxsize=1)(_citing)
    for entry, reference in entries_and_references(project, filters):
        source = {
            **(reference.source or {}),
            "document_id": entry.document_id,
            "reference_id": entry.pk,
            "status": str(entry.status),
        }
        source.pop("citing", None)  # the document's own, which people correct, outranks the file's
        if citing := citing_of(entry.document_id):
            source["citing"] = citing
        item = _with_spaced_initials(reference.csl or {}) if entry.corrections else reference.csl
        yield replace(reference, source=source, csl=item)


def with_every_work(references: Iterable[Reference]) -> Iterator[Reference]:
    """Where the filters leave out a work's full citation, the first `Ibid.` stands for it."""
    for _first, group in by_document(references):
        is_listed = bytearray()  # by position
        for reference in group:
            position = reference.refers_to or (reference.source or {})["position"]
            is_listed.extend(bytes(max(0, position + 1 - len(is_listed))))
            stands_in = reference.refers_to and not is_listed[position]
            is_listed[position] = True
            yield replace(reference, refers_to=None) if stands_in else reference


def _with_spaced_initials(item: CslItem) -> CslItem:
    """People type `JM` too, of which a citation processor would print only the J."""
    return item | {
        role: [
            name | {"given": spaced_initials(name["given"])} if name.get("given") else name
            for name in names
        ]
        for role, names in item.items()
        if role in NAME_VARIABLES
    }


def _citing(document_id: int) -> dict[str, Any]:
    found = Document.objects.filter(pk=document_id).values("title", "year", "doi").first()
    return {name: value for name, value in (found or {}).items() if value}
