"""Read a catalogue of works: CSL-JSON, Crossref's JSON, BibTeX, RIS or PubMed's format."""

import gzip
import json
import re
import zlib
from collections.abc import Iterator
from typing import Any, BinaryIO, cast

from refmine.documents.databases.citing import csl_name
from refmine.errors import InputError, Problem, Report, worded
from refmine.formats.csl import json_entries
from refmine.inputs import limits, tagged
from refmine.inputs.decoding import decode
from refmine.inputs.json_lines import load_line
from refmine.inputs.kinds import RECORDS, Kind, detect_kind, opening_text
from refmine.inputs.streams import peek
from refmine.net.service import listed
from refmine.reading.records import items_in
from refmine.reference import CslItem
from refmine.works.disagreements import NOTICES
from refmine.works.items import item_from

_MAX_REPLY_BYTES = 256 * 2**20
# A reply of Crossref's API, or a file of its public data, holds all its records in one object.
_ENVELOPE = re.compile(
    r'\{\s*"(?:status|message(?:-type|-version)?|items)"\s*:\s*(?:"ok"|"work|"1\.|[\[{])'
)


def read_works(stream: BinaryIO, source: str, report: Report) -> Iterator[CslItem]:
    """The file may be compressed with gzip. A record with nothing to know it by is reported."""
    count = 0
    try:
        for number, (place, record) in enumerate(_records(stream, source, report), 1):
            item = item_from(record)
            if item.keys() & {"title", "DOI", "page"}:
                count += 1
                yield {"id": str(number)} | item
            else:
                cause = worded("the record has no title, DOI or pages")
                report(Problem(source, place or f"record {number}", cause, item.get("id", "")))
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(source, None, worded("the file is damaged or cut short")) from None
    if not count:
        raise InputError(source, None, worded("the file holds no records of works"))


def _records(stream: BinaryIO, source: str, report: Report) -> Iterator[tuple[str, dict[str, Any]]]:
    head, stream = peek(stream)
    if head.startswith(b"\x1f\x8b"):
        head, stream = peek(cast(BinaryIO, gzip.GzipFile(fileobj=stream)))
    kind = detect_kind(head, source)
    if kind is Kind.PUBMED:
        records = tagged.read(stream, source, report, tagged.PUBMED)
        return ((f"line {record.line}", _from_pubmed(record)) for record in records)
    if kind in RECORDS:
        return (("", item) for item in items_in(kind, stream, source, report))
    if kind not in (Kind.JSON, Kind.JSON_LINES):
        cause = worded(
            "a catalogue must be CSL-JSON, Crossref's JSON, BibTeX, RIS or PubMed's format"
        )
        raise InputError(source, None, cause)
    if _ENVELOPE.match(opening_text(head, source)):
        return (("", record) for reply in _replies(stream, source) for record in _unwrapped(reply))
    return _json_records(stream, source, report)


def _json_records(
    stream: BinaryIO, source: str, report: Report
) -> Iterator[tuple[str, dict[str, Any]]]:
    for line, entry in json_entries(stream, source):
        try:
            value = load_line(entry)
        except ValueError as error:
            report(Problem(source, f"line {line}", str(error), entry))
        else:
            yield from ((f"line {line}", record) for record in _unwrapped(value))


def _replies(stream: BinaryIO, source: str) -> Iterator[Any]:
    text = decode(limits.read_whole(stream, source, _MAX_REPLY_BYTES), source)
    decoder, position, next_value = json.JSONDecoder(), 0, re.compile(r"\S")
    while start := next_value.search(text, position):
        try:
            reply, position = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            cause = worded(
                "the record is not valid JSON: %(cause)s", cause=getattr(error, "msg", "")
            )
            raise InputError(source, f"line {getattr(error, 'lineno', 1)}", cause) from None
        yield reply


def _unwrapped(value: Any) -> list[dict[str, Any]]:
    for wrapper in ("message", "csl"):
        if isinstance(value, dict) and isinstance(value.get(wrapper), dict):
            value = value[wrapper]
    if not isinstance(value, dict):
        return [{}]
    return listed(value, "items", dict) if "items" in value else [value]


def _from_pubmed(record: tagged.Tagged) -> dict[str, Any]:
    ids = (each.split() for each in record.lines("AID") + record.lines("LID"))
    is_retracted = "Retracted Publication" in record.lines("PT") or record.first("RIN")
    return {
        "id": record.first("PMID"),
        "PMID": record.first("PMID"),
        "type": "article-journal"
        if record.first("JT", "TA")
        else "chapter"
        if record.first("TI")
        else "book",
        "title": record.first("TI", "BTI").removesuffix(".").strip("[]"),
        "author": list(map(csl_name, record.lines("FAU", "AU")))
        or [{"literal": record.first("CN")}],
        "issued": record.first("DP"),
        "container-title": record.first("JT", "TA") or (record.first("TI") and record.first("BTI")),
        "container-title-short": record.first("TA"),
        "ISSN": [line.partition(" ")[0] for line in record.lines("IS")],
        "volume": record.first("VI"),
        "issue": record.first("IP"),
        "page": record.first("PG"),
        "DOI": next((words[0] for words in ids if words[-1:] == ["[doi]"]), ""),
        "custom": {NOTICES: ["retraction"] if is_retracted else []},
    }
