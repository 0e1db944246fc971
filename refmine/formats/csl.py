"""CSL-JSON: an array of records, as Zotero and Pandoc read it."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO, TextIO

from refmine.errors import InputError, Problem, Report, worded
from refmine.formats.jsonl import dump
from refmine.formats.origins import beside, origin_of
from refmine.formats.record import item_of
from refmine.inputs.decoding import open_text
from refmine.inputs.json_lines import MAX_ENTRY_LENGTH, load_line
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.streams import CHUNK_SIZE, numbered_lines, peek
from refmine.reference import CslItem, Reference

_BETWEEN_ITEMS = re.compile(r"[\s,]*")
_DECODER = json.JSONDecoder()


def write(references: Iterable[Reference]) -> Iterator[bytes]:
    """Ids are numbered through the file, since citation processors need them to differ."""
    number = 0
    for number, reference in enumerate(references, 1):
        item: CslItem = item_of(reference) | {"id": f"ref-{number}"}
        ours = item.get("custom", {}) | origin_of(reference)
        if carried := reference.columns:
            ours = dict(carried) | {beside(name, carried): fact for name, fact in ours.items()}
        if ours:
            item["custom"] = ours
        yield (b"[\n" if number == 1 else b",\n") + dump(item)
    yield b"\n]\n" if number else b"[]\n"


def read_items(stream: BinaryIO, source: str, report: Report) -> Iterator[CslItem]:
    """The records of a CSL-JSON array, or of JSON Lines of records or of parsed references."""
    for number, entry in json_entries(stream, source):
        try:
            yield _item(load_line(entry))
        except ValueError as error:
            report(Problem(source, f"line {number}", str(error), entry))


def json_entries(
    stream: BinaryIO, source: str, *, compose: bool = True
) -> Iterator[tuple[int, str]]:
    """The first line and the JSON text of each object of an array, or of JSON Lines."""
    head, stream = peek(stream)
    kind = detect_kind(head, source)
    if kind not in (Kind.JSON, Kind.JSON_LINES):
        raise InputError(
            source, None, worded("expected CSL-JSON: an array of records, or one a line")
        )
    text = open_text(stream, source, compose=compose)
    # A lone object, indented over many lines, is read as an array's item would be.
    is_indented = head.replace(b"\0", b"").partition(b"{")[2].lstrip(b" \t")[:1] in b"\r\n"
    is_array = kind is Kind.JSON
    if is_array or is_indented:
        entries = _array_entries(text, source, in_brackets=is_array)
    else:
        entries = numbered_lines(text, MAX_ENTRY_LENGTH)
    return ((number, entry) for number, entry in entries if entry.strip())


def _item(value: Any) -> CslItem:
    if isinstance(value, dict) and "text" in value and "type" not in value:
        value = value.get("csl")
    if not isinstance(value, dict) or not value:
        raise ValueError(worded("the entry is not a CSL record"))
    return value


def _array_entries(text: TextIO, source: str, *, in_brackets: bool) -> Iterator[tuple[int, str]]:
    """Each item's first line and JSON text, with only a chunk of the file in memory."""
    buffer = text.read(CHUNK_SIZE)
    position = buffer.find("[") + 1 if in_brackets else 0
    line = 1 + buffer.count("\n", 0, position)
    while True:
        gap = _BETWEEN_ITEMS.match(buffer, position)
        start = gap.end() if gap else position
        line += buffer.count("\n", position, start)
        if buffer.startswith("]", start):
            if (buffer[start + 1 :] + text.read(CHUNK_SIZE)).strip():
                raise InputError(
                    source, f"line {line}", worded("there is more text after the array")
                )
            return
        try:
            position = _DECODER.raw_decode(buffer, start)[1]
        except (ValueError, RecursionError) as error:
            buffer, position = buffer[start:], 0
            if len(buffer) <= MAX_ENTRY_LENGTH and (more := text.read(CHUNK_SIZE)):
                buffer += more
                continue
            if not buffer and not in_brackets:
                return
            cause = getattr(error, "msg", "too large or too deeply nested")
            cause = (
                worded("the record is not valid JSON: %(cause)s", cause=cause)
                if buffer
                else worded("the array has no end")
            )
            raise InputError(source, f"line {line}", cause) from None
        yield line, buffer[start:position]
        line += buffer.count("\n", start, position)
