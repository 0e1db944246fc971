"""Spans to a CSL item. docs/reference/labels.md has examples.

The type is decided by the first of these that applies: a GB/T 7714 code such as `[J]`; the title
of a ruling, law or standard, or a gazette; an arXiv number with no journal; a stated kind such as
`Tesis de maestría`; a repository, archive or patent number; the container and its numbers; a
publisher, place or ISBN; an address alone. Otherwise it is `document`.
"""

from dataclasses import replace
from zlib import crc32

from refmine.records.addresses import add_addresses
from refmine.records.cleaning import trim
from refmine.records.dates import add_dates
from refmine.records.earlier import Earlier, record_of_cited
from refmine.records.edges import mend_edges
from refmine.records.fields import Fields
from refmine.records.identifiers import add_identifiers
from refmine.records.imprints import add_copublishers, set_first_edition_apart
from refmine.records.item_type import item_type
from refmine.records.language import weigh_language
from refmine.records.names import split_names
from refmine.records.names.initials import spaced_initials
from refmine.records.numbers import add_numbers, relabel_numbers, take_page_count
from refmine.records.particulars import add_particulars
from refmine.records.people import add_people, may_repeat_authors
from refmine.records.pointers import pointer_in
from refmine.records.titles import add_titles
from refmine.reference import CslItem, Reference

__all__ = [
    "Earlier",
    "add_next_record",
    "add_record",
    "may_repeat_authors",
    "spaced_initials",
    "split_names",
]

#: The most confidence that an `op. cit.` has whose work was not found: its record is not whole.
_WORK_NOT_FOUND = 0.2


def add_record(
    reference: Reference, previous: Reference | None = None, *, cited: Reference | None = None
) -> Reference:
    """The reference with `csl` and `language` made afresh from its text and any valid spans.

    `previous` is the entry before it, with its record, whose authors a ditto dash repeats.
    `cited` is the one to which it only points back, whose record it takes.
    """
    name = f"ref-{crc32(reference.text.encode('utf-8', 'replace')):08x}"
    if cited and cited.csl:
        item = record_of_cited(cited.csl, pointer_in(reference)) | {"id": name}
        return replace(reference, language=cited.language, csl=item)
    item = {"id": name, "type": "document"}
    language = _fill(item, Fields(reference), previous)
    return replace(reference, language=language, csl=item)


def add_next_record(reference: Reference, earlier: Earlier) -> Reference:
    """The same for the next reference of a list, which may point back to an earlier one."""
    earlier.turn_to(reference)
    pointer = pointer_in(reference)
    if pointer and (works := earlier.meant_by(pointer)):
        cited = works[0]
        confidence = reference.confidence and (cited.reference.confidence or 0.0) / len(works)
        reference = replace(reference, refers_to=cited.position, confidence=confidence)
        earlier.add(reference := add_record(reference, cited=cited.reference), cited)
        return reference
    if pointer and pointer.is_explicit and reference.confidence:
        reference = replace(reference, confidence=min(reference.confidence, _WORK_NOT_FOUND))
    earlier.add(reference := add_record(reference, earlier.previous))
    return reference


def _fill(item: CslItem, fields: Fields, previous: Reference | None) -> str | None:
    """Returns the likeliest language, which the item states only where the title shows it."""
    # Identifiers are read first: they disown numbers that were mislabelled inside them.
    identifiers: CslItem = {}
    faults: list[str] = []
    add_addresses(identifiers, fields)
    add_identifiers(identifiers, fields, faults)
    mend_edges(fields)
    relabel_numbers(fields)
    set_first_edition_apart(item, fields)
    add_people(item, fields, previous)
    add_titles(item, fields)
    if "publisher" in item:
        add_copublishers(item, fields)
    language, is_evident = weigh_language(item.get("title", ""), fields.text)
    add_dates(item, fields, language)
    add_numbers(item, fields)
    item |= identifiers
    notes = _notes(item, fields) if "note" in fields.stretches else []
    item["type"] = item_type(item, fields, notes + faults)
    if notes or item["type"] != "article-journal":
        notes = add_particulars(item, fields, notes)
    if notes or faults:
        item["note"] = ". ".join(notes + faults)
    if is_evident:
        item["language"] = language
    return language


def _notes(item: CslItem, fields: Fields) -> list[str]:
    left = (trim(take_page_count(item, note)).strip(". ") for note in fields.every("note"))
    return list(filter(None, left))
