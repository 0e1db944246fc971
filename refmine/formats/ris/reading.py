"""RIS entries as CSL records."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from refmine.errors import InputError, Problem, Report, worded
from refmine.formats.ris.items import Fields, to_item
from refmine.inputs.decoding import open_text
from refmine.inputs.json_lines import MAX_ENTRY_LENGTH
from refmine.inputs.streams import numbered_lines
from refmine.reference import CslItem

_TAG = re.compile(r"[ \t]{0,8}([A-Z][A-Z0-9])\s{1,3}[-–](?:\s|$)")
_OPENING = re.compile(r"^[ \t]{0,8}TY\s{1,3}[-–]\s", re.MULTILINE)


def looks_like(head: str) -> bool:
    """Databases often put a few lines about themselves before the first entry."""
    return bool(_OPENING.search(head))


def read_items(stream: BinaryIO, source: str, report: Report) -> Iterator[CslItem]:
    count = 0
    for count, (number, lines) in enumerate(_entries(stream, source), 1):
        try:
            yield to_item(_fields(lines), f"ris-{count}")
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
        elif tagged[-1][0] in ("AU", "A1"):  # EndNote may list authors under one tag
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
