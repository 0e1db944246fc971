"""Exports and other files of records that are text with tags or labels."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from refmine.documents.databases.citing import Work, names_in
from refmine.errors import Report
from refmine.inputs import limits, tagged
from refmine.inputs.plain import read_long_lines

_CITED_NOTE = re.compile(r"(?:^|; )References: ?")
_SCOPUS_LABEL = re.compile(
    r"(REFERENCES|DOI|ISSN|ISBN|CODEN|SOURCE|ABSTRACT|AFFILIATIONS|PUBLISHER|EDITORS|SPONSORS"
    r"|TRADENAMES|MANUFACTURERS|CHEMICALS/CAS|PUBMED ID|OPEN ACCESS|ACCESS TYPE|EXPORT DATE"
    r"|(?:AUTHOR|INDEX|FUNDING|CORRESPONDENCE|CONFERENCE|LANGUAGE|ABBREVIATED|DOCUMENT|PUBLICATION"
    r"|MOLECULAR) [A-Z \d]{1,30}): ?"
)
_SCOPUS_SOURCE = re.compile(r"\((\d{4})\) (.*?)(?:, (?:\d|pp?\. |art\. |Cited |\. ).*|[.,]?)")


def web_of_science(stream: BinaryIO, source: str, report: Report) -> Iterator[Work]:
    for record in tagged.read(stream, source, report, tagged.WEB_OF_SCIENCE):
        yield Work(
            {"line": record.line},
            "\n".join(record.lines("CR")),
            title=record.first("TI"),
            authors=record.lines("AF", "AU"),
            year=record.first("PY", "EY", "EA"),
            doi=record.first("DI"),
            journal=record.first("SO"),
            issn=record.first("SN", "EI"),
            stated_count=record.first("NR"),
            is_short_form=True,
        )


def ris(stream: BinaryIO, source: str, report: Report) -> Iterator[Work]:
    """Scopus puts the cited references in a note."""
    for record in tagged.read(stream, source, report, tagged.RIS):
        notes = (_CITED_NOTE.split(note, 1) for note in record.fields.get("N1", ()))
        cited = "\n".join(parts[1] for parts in notes if len(parts) == 2)
        yield Work(
            {"line": record.line},
            cited or ";\n".join(line.rstrip(";") for line in record.lines("CR")),
            title=record.first("TI", "T1"),
            authors=record.lines("AU", "A1"),
            year=record.first("PY", "Y1", "DA"),
            doi=record.first("DO"),
        )


def pubmed(stream: BinaryIO, source: str, report: Report) -> Iterator[Work]:
    """Its records never hold their cited references."""
    for record in tagged.read(stream, source, report, tagged.PUBMED):
        ids = (each.split() for each in record.lines("AID") + record.lines("LID"))
        yield Work(
            {"line": record.line},
            "",
            title=record.first("TI", "BTI").removesuffix("."),
            authors=record.lines("FAU", "AU", "CN"),
            year=record.first("DP"),
            doi=next((words[0] for words in ids if words[-1] == "[doi]"), ""),
            journal=record.first("JT", "TA"),
            issn=record.first("IS").partition(" ")[0],
        )


def scopus(stream: BinaryIO, source: str, report: Report) -> Iterator[Work]:
    """A work opens with unlabelled lines: its authors, title, and `(2019) Journal, 26`."""
    opening: list[str] = []
    fields: dict[str, list[str]] = {}
    label, start, size, after_gap = "", 0, 0, True
    for number, raw in read_long_lines(stream, source, report):
        line = raw.strip()
        found = _SCOPUS_LABEL.match(line)
        if line == "Scopus" or (found and found[1] == "EXPORT DATE"):
            line, found = "", None
        is_described = any(map(_SCOPUS_SOURCE.fullmatch, opening))
        goes_on = label == "REFERENCES" and fields[label][-1].endswith(";")
        is_next = label == "SOURCE" or (after_gap and is_described and not goes_on)
        if line and not found and is_next and not line.startswith("http"):
            yield _scopus_work(start, opening, fields)
            opening, fields, label, size = [], {}, "", 0
        if not (opening or fields):
            start = number
        if found:
            fields.setdefault(label := found[1], []).append(line[found.end() :])
        elif line and label == "REFERENCES":
            fields[label].append(line)
        elif line and not is_described and len(opening) < 10:
            opening.append(line[:5_000])
        after_gap, size = not line, size + len(line)
        limits.check_text_size(size, number - start, source)
    if opening or fields:
        yield _scopus_work(start, opening, fields)


def _scopus_work(line: int, opening: list[str], fields: dict[str, list[str]]) -> Work:
    described = _SCOPUS_SOURCE.fullmatch(opening[-1]) if opening else None
    above = opening[:-1] if described else opening
    value = {label: "\n".join(lines) for label, lines in fields.items()}
    return Work(
        {"line": line},
        value.get("REFERENCES", ""),
        title=above[-1] if above else "",
        authors=names_in(value.get("AUTHOR FULL NAMES") or (above[0] if len(above) > 1 else "")),
        year=described[1] if described else "",
        doi=value.get("DOI", ""),
        journal=described[2] if described else "",
        issn=value.get("ISSN", ""),
    )
