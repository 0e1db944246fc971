"""One RIS entry's fields as a CSL record."""

import re

from refmine.errors import worded
from refmine.formats.record import ET_AL
from refmine.formats.ris.tags import NEAREST, TYPES, WHOLE_WORKS, name_tags, text_tags
from refmine.records.dates import parse_date
from refmine.records.names.lexicon import SUFFIXES
from refmine.reference import CslItem

Fields = dict[str, list[str]]

_TYPES = {name: kind for kind, names in TYPES.items() for name in names}
_ISSN = re.compile(r"(?<![\d-])\d{4}-?\d{3}[\dXx](?![\d-])")
_ISBN = re.compile(r"(?:\d-?){9,12}[\dXx]")
_RESOLVER = re.compile(r"^(?:https?://(?:dx\.)?doi\.org/|doi: ?)", re.IGNORECASE)


def to_item(fields: Fields, default_id: str) -> CslItem:
    """Raises ValueError with a cause written for the user."""
    kind = _TYPES.get(_first(fields, "TY").upper(), "document")
    item: CslItem = {"id": _first(fields, "ID") or default_id, "type": kind}
    item |= {variable: _first(fields, *tags) for variable, tags in text_tags(kind).items()}
    for role, tags in name_tags(kind).items():
        item[role] = [_name(name) for tag in tags for name in fields.get(tag, ())]
    dates = filter(None, (parse_date(_first(fields, tag)) for tag in ("PY", "Y1", "DA")))
    item["issued"] = max(dates, key=lambda date: len(date["date-parts"][0]), default=None)
    item["accessed"] = parse_date(_first(fields, "Y2"))
    item["DOI"] = _RESOLVER.sub("", item["DOI"])
    _add_standard_numbers(item, fields.get("SN", []))
    item["page"] = "-".join(filter(None, (_first(fields, "SP"), _first(fields, "EP"))))
    _move_by_type(item, _first(fields, "TY").upper())
    _add_notes(item, fields.get("N1", []))
    item = {name: value for name, value in item.items() if value}
    if item.keys() <= {"id", "type"}:
        raise ValueError(worded("the entry has no bibliographic fields"))
    return item


def _first(fields: Fields, *tags: str) -> str:
    return next((fields[tag][0] for tag in tags if tag in fields), "")


def _add_standard_numbers(item: CslItem, values: list[str]) -> None:
    """Where SN is a report's or a patent's number, only a marked ISBN or ISSN is taken for one."""
    if item["number"] in values:
        values = [value for value in values if value != item["number"] or "IS" in value[:2]]
    for name, pattern in (("ISSN", _ISSN), ("ISBN", _ISBN)):
        item[name] = (found := pattern.search(" ".join(values))) and found[0]


def _move_by_type(item: CslItem, name: str) -> None:
    if name == "EDBOOK":  # EndNote lists its editors as authors
        item["editor"] = item.pop("author") + item["editor"]
    if item["type"] in WHOLE_WORKS and item["page"].isdecimal():
        item["number-of-pages"] = item.pop("page")
    if item["type"] == "book" and not item["title"]:
        item["title"] = item.pop("container-title") or item.pop("collection-title")
    if item["type"] == "paper-conference" and not item["container-title"]:
        # Databases put the proceedings in T2, and name no conference apart from them.
        item["container-title"] = item.pop("event-title")


def _add_notes(item: CslItem, notes: list[str]) -> None:
    """Our own marks of a type and of "et al." are read back."""
    others = []
    for note in notes:
        name, _, value = note.partition(": ")
        if name == "type" and NEAREST.get(value) == item["type"]:
            item["type"] = value
        elif name == "et al." and item.get(value):
            item.setdefault("custom", {ET_AL: []})[ET_AL].append(value)
        else:
            others.append(note)
    item["note"] = ". ".join(others)


def _name(text: str) -> dict[str, str]:
    if text.endswith(",") or "," not in text or ",," in text:
        return {"literal": text.rstrip(", ").replace(",,", ",")}
    family, given, suffix = (part.strip() for part in [*text.split(",", 2), ""][:3])
    rest, _, last = family.rpartition(" ")
    if rest and not suffix and last.rstrip(".").lower() in SUFFIXES:
        family, suffix = rest, last
    parts = {"family": family, "given": given, "suffix": suffix}
    return {key: part for key, part in parts.items() if part}
