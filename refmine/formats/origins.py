"""Which document each reference came from."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby
from typing import Any

from refmine.reference import Reference

#: What an export calls each fact, and its key in a reference's `source` or that one's `citing`.
_OWN = {
    "document": "name",
    "position": "position",
    "document-page": "page",
    "reference-id": "reference_id",
    "reference-status": "status",
    "document-id": "document_id",
}
_CITING = {"citing-title": "title", "citing-year": "year", "citing-doi": "doi"}
COLUMNS = (*_OWN, "refers-to", *_CITING)


def origin_of(reference: Reference) -> dict[str, str | int]:
    """Those of `COLUMNS` that are known."""
    source, citing = reference.source or {}, citing_of(reference)
    facts = {name: source.get(key) for name, key in _OWN.items()}
    facts["document-id"] = facts["document-id"] or source.get("record")
    facts["refers-to"] = reference.refers_to
    facts |= {name: citing.get(key) for name, key in _CITING.items()}
    return {name: fact for name, fact in facts.items() if fact and isinstance(fact, str | int)}


def citing_of(reference: Reference) -> Mapping[str, Any]:
    citing = (reference.source or {}).get("citing")
    return citing if isinstance(citing, dict) else {}


def beside(name: str, carried: Iterable[str]) -> str:
    """One of our added names, changed where an input's column has it, since that came first."""
    taken = {column.casefold() for column in carried}
    while name.casefold() in taken:
        name += " (refmine)"
    return name


def by_document(references: Iterable[Reference]) -> Iterator[tuple[Reference, Iterator[Reference]]]:
    """Each document's first reference, and all of its references."""
    for _, group in groupby(references, _document):
        yield _with_first(group)


def works(references: Iterable[Reference]) -> Iterator[Reference]:
    """Each work once: without the references that only point back, as `Ibid.` does."""
    return (reference for reference in references if reference.refers_to is None)


def _document(reference: Reference) -> list[Any]:
    return [(reference.source or {}).get(key) for key in ("document_id", "name", "record")]


def _with_first(group: Iterator[Reference]) -> tuple[Reference, Iterator[Reference]]:
    first = next(group)
    return first, chain([first], group)
