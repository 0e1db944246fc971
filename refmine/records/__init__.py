"""Spans to a CSL item. docs/reference/labels.md has examples.

The type is decided by the first of these that applies: a GB/T 7714 code such as `[J]`; a ruling's
or a law's title, a gazette, or an arXiv number with no journal; a stated kind such as `Tesis de
maestría`; the container and its numbers; a publisher, place or ISBN; an address alone. Otherwise
it is `document`.
"""

from dataclasses import replace
from zlib import crc32

from refmine.records.addresses import add_addresses
from refmine.records.cleaning import trim
from refmine.records.dates import add_dates
from refmine.records.fields import Fields
from refmine.records.identifiers import add_identifiers
from refmine.records.item_type import item_type
from refmine.records.language import detect_language
from refmine.records.names import split_names
from refmine.records.numbers import add_numbers, relabel_numbers, take_page_count
from refmine.records.people import add_people, may_repeat_authors
from refmine.records.titles import add_titles
from refmine.reference import CslItem, Reference

__all__ = ["add_record", "may_repeat_authors", "split_names"]


def add_record(reference: Reference, previous: Reference | None = None) -> Reference:
    """The reference with `csl` and `language` made afresh from its text and any valid spans.

    `previous` is the entry before it, with its record, whose authors a ditto dash repeats.
    """
    fields = Fields(reference)
    checksum = crc32(reference.text.encode("utf-8", "replace"))
    item: CslItem = {"id": f"ref-{checksum:08x}", "type": "document"}
    # Identifiers are read first: they disown numbers that were mislabelled inside them.
    identifiers: CslItem = {}
    notes: list[str] = []
    add_addresses(identifiers, fields)
    add_identifiers(identifiers, fields, notes)
    relabel_numbers(fields)
    add_people(item, fields, previous)
    add_titles(item, fields)
    language = detect_language(item.get("title", ""), reference.text)
    add_dates(item, fields, language)
    add_numbers(item, fields)
    item |= identifiers
    _add_notes(item, fields, notes)
    item["type"] = item_type(item, fields, notes)
    if language:
        item["language"] = language
    return replace(reference, language=language, csl=item)


def _add_notes(item: CslItem, fields: Fields, notes: list[str]) -> None:
    if "note" in fields.stretches:
        left = (trim(take_page_count(item, note)).strip(". ") for note in fields.every("note"))
        notes[:0] = filter(None, left)
    if notes:
        item["note"] = ". ".join(notes)
