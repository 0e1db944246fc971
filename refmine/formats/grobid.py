"""GROBID's training TEI: `bibl` elements whose fields are tagged in place."""

from collections.abc import Iterator
from dataclasses import replace

from refmine.conventions.containers import name_whole_work
from refmine.errors import Report
from refmine.formats.markup import TaggedText, UnusableEntry, read_entries
from refmine.inputs.xml import Element, local_name
from refmine.reference import Label, Reference

# By tag, or by tag and the value of its `level`, `unit` or `type`.
_LABELS = {
    "author": Label.AUTHOR,
    "editor": Label.EDITOR,
    "date": Label.YEAR,
    "title a": Label.TITLE,
    "title j": Label.CONTAINER_TITLE,
    "title m": Label.CONTAINER_TITLE,
    "title s": Label.SERIES,
    "biblscope vol": Label.VOLUME,
    "biblscope volume": Label.VOLUME,
    "biblscope issue": Label.ISSUE,
    "biblscope pp": Label.PAGE,
    "biblscope page": Label.PAGE,
    "biblscope pages": Label.PAGE,
    "biblscope chapter": Label.NOTE,
    "publisher": Label.PUBLISHER,
    "orgname": Label.PUBLISHER,
    "orgname collaboration": Label.AUTHOR,
    "pubplace": Label.LOCATION,
    "idno": Label.IDENTIFIER,
    "idno doi": Label.DOI,
    "idno isbn": Label.ISBN,
    "idno issn": Label.ISSN,
    "ptr": Label.URL,
    "label": Label.NUMBER,
    "note": Label.NOTE,
    "notes": Label.NOTE,
    "note report": Label.GENRE,
}
_LAYOUT = {"lb", "hi", "pb"}


def read_tree(root: Element, source: str, report: Report) -> Iterator[Reference]:
    return read_entries(root.iter("{*}bibl"), _reference, source, report)


def _reference(bibl: Element) -> Reference:
    tagged = TaggedText()
    tagged.add_content(bibl, _label)
    reference = tagged.reference()
    if any(title.get("level") == "j" for title in bibl.iter("{*}title")):
        return reference
    return replace(reference, spans=name_whole_work(reference.text, reference.spans))


def _label(element: Element) -> Label | None:
    tag = local_name(element).lower()
    kind = (element.get("level") or element.get("unit") or element.get("type") or "").lower()
    label = _LABELS.get(f"{tag} {kind}") or _LABELS.get(tag)
    if label is None and tag not in _LAYOUT:
        raise UnusableEntry(f"<{local_name(element)}> of kind {kind!r} is not a GROBID label")
    return label
