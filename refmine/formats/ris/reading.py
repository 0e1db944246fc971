"""RIS entries as CSL records."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from refmine.errors import InputError, Problem, Report, worded
from refmine.formats.ris.tags import NAMES, TEXTS, TYPES, WHOLE_WORKS
from refmine.inputs.decoding import open_text
from refmine.inputs.json_lines import MAX_ENTRY_LENGTH
from refmine.inputs.streams import numbered_lines
from refmine.records.dates import parse_date
from refmine.reference import CslItem

Fields = dict[str, list[str]]

_TAG = re.compile(r"[ \t]{0,8}([A-Z][A-Z0-9])\s{1,3}[-–](?:\s|$)")
_OPENING = re.compile(r"^[ \t]{0,8}TY\s{1,3}[-–]\s", re.MULTILINE)
_TYPES = {name: kind for kind, names in TYPES.items() for name in names}
_ISSN = re.compile(r"(?<![\d-])\d{4}-?\d{3}[\dXx](?![\d-])")
_ISBN = re.compile(r"(?:\d-?){9,12}[\dXx]")
_RESOLVER = re.compile(r"^(?:https?://(?:dx\.)?doi\.org/|doi: ?)", re.IGNORECASE)


def looks_like(head: str) -> bool:
    """Databases often put a few lines about themselves before the first entry."""
    return bool(_OPENING.search(head))


def read_items(stream: BinaryIO, source: str, report: Report) -> Iterator[CslItem]:
    count = 0
    for count, (number, lines) in enumerate(_entries(stream, source), 1):
        try:
            yield _item(_fields(lines), f"ris-{count}")
        except ValueError as error:
            report(Problem(source, f"line {number}", str(error), "\n".join(lines)))
    if not count:
        raise InputError(source, None, worded("expected RIS, but no line starts an entry with TY"))


def _entries(stream: BinaryIO, source: str) -> Iterator[tuple[int, list[str]]]:
    """An entry ends at ER or, where that is missing, at the next TY."""
    start, size, lines = 0, 0, list[str]()
    for number, line in numbered_lines(open_text(stream, source), MAX_ENTRY_LENGTH):
        tag = found[1] if (found := _TAG.match(line)) else None
        if tag in ("TY", "ER") and lines:
            yield start, lines
            lines = []
        if not lines:
            start, size = number, 0
        if (lines or tag not in (None, "ER")) and line.strip() and size <= MAX_ENTRY_LENGTH:
            lines.append(line)
            size += len(line)
    if lines:
        yield start, lines


def _fields(lines: list[str]) -> Fields:
    if sum(map(len, lines)) > MAX_ENTRY_LENGTH:
        raise ValueError(worded("the entry has over %(limit)s characters", limit=MAX_ENTRY_LENGTH))
    tagged: list[tuple[str, list[str]]] = []
    for line in lines:
        if found := _TAG.match(line):
            tagged.append((found[1], line[found.end() :].split()))
        elif tagged[-1][0] in NAMES["author"]:  # EndNote may list authors under one tag
            tagged.append((tagged[-1][0], line.split()))
        else:
            tagged[-1][1].extend(line.split())
    if tagged[0][0] != "TY":
        raise ValueError(worded("the entry does not start with TY"))
    fields: Fields = {}
    for tag, words in tagged:
        if words:
            fields.setdefault(tag, []).append(" ".join(words))
    return fields


def _first(fields: Fields, *tags: str) -> str:
    return next((fields[tag][0] for tag in tags if tag in fields), "")


def _item(fields: Fields, default_id: str) -> CslItem:
    kind = _TYPES.get(_first(fields, "TY").upper(), "document")
    item: CslItem = {"id": _first(fields, "ID") or default_id, "type": kind}
    item |= {variable: _first(fields, *tags) for variable, tags in TEXTS.items()}
    for role, tags in NAMES.items():
        item[role] = [_name(name) for tag in tags for name in fields.get(tag, ())]
    dates = filter(None, (parse_date(_first(fields, tag)) for tag in ("PY", "Y1", "DA")))
    item["issued"] = max(dates, key=lambda date: len(date["date-parts"][0]), default=None)
    item["accessed"] = parse_date(_first(fields, "Y2"))
    item["DOI"] = _RESOLVER.sub("", item["DOI"])
    for name, pattern in (("ISSN", _ISSN), ("ISBN", _ISBN)):
        item[name] = (found := pattern.search(" ".join(fields.get("SN", ())))) and found[0]
    item["page"] = "-".join(filter(None, (_first(fields, "SP"), _first(fields, "EP"))))
    if kind in WHOLE_WORKS:
        _as_whole_work(item)
    item = {name: value for name, value in item.items() if value}
    if item.keys() <= {"id", "type"}:
        raise ValueError(worded("the entry has no bibliographic fields"))
    return item


def _as_whole_work(item: CslItem) -> None:
    if item["page"].isdecimal():
        item["number-of-pages"] = item.pop("page")
    free = next((name for name in ("title", "collection-title") if not item[name]), None)
    if free and item["type"] == "book":
        item[free] = item.pop("container-title")


def _name(text: str) -> dict[str, str]:
    if text.endswith(",") or "," not in text:
        return {"literal": text.rstrip(", ")}
    parts = zip(("family", "given", "suffix"), map(str.strip, text.split(",", 2)), strict=False)
    return {key: part for key, part in parts if part}
