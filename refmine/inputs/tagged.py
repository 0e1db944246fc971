"""Records whose lines start with tags, as RIS, PubMed and Web of Science write them."""

import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

from refmine.errors import Report
from refmine.inputs import limits
from refmine.inputs.plain import read_long_lines


class Tagged(NamedTuple):
    line: int
    #: Each tag's values in order. A value keeps its line breaks.
    fields: dict[str, list[str]]

    def first(self, *tags: str) -> str:
        """The value of the first of these tags that has one, on one line."""
        values = (value for tag in tags for value in self.fields.get(tag, ()))
        return " ".join(next(filter(None, values), "").split())

    def lines(self, *tags: str) -> list[str]:
        """Every line under the first of these tags that the record has."""
        values = next(filter(None, map(self.fields.get, tags)), [])
        return [line for value in values for line in value.split("\n") if line]


class Dialect(NamedTuple):
    #: Matches a line's tag, as its first group, up to the value.
    tag: re.Pattern[str]
    opens: str
    closes: str = ""


RIS = Dialect(re.compile(r"[ \t]{0,8}([A-Z][A-Z0-9])\s{1,3}[-–](?:\s|$)"), "TY", "ER")
PUBMED = Dialect(re.compile(r"(?=.{4}[-–])([A-Z]{2,4})\s*[-–](?:\s|$)"), "PMID")
WEB_OF_SCIENCE = Dialect(re.compile(r"([A-Z][A-Z0-9])(?:[ \t]|$)"), "PT", "ER")


def read(stream: BinaryIO, source: str, report: Report, dialect: Dialect) -> Iterator[Tagged]:
    """Lines outside records are passed over. A record that is not closed ends at the next."""
    values: list[tuple[str, list[str]]] = []
    start = size = 0
    for number, line in read_long_lines(stream, source, report):
        found = dialect.tag.match(line)
        tag = found[1] if found else None
        if values and tag in (dialect.opens, dialect.closes):
            yield _record(start, values)
            values = []
        if not values:
            start, size = number, 0
        if found and (values or tag == dialect.opens):
            values.append((found[1], [line[found.end() :].strip()]))
        elif values and line.strip():
            values[-1][1].append(line.strip())
        size += len(line)
        limits.check_text_size(size, number - start, source)
    if values:
        yield _record(start, values)


def _record(line: int, values: list[tuple[str, list[str]]]) -> Tagged:
    fields: dict[str, list[str]] = {}
    for tag, lines in values:
        fields.setdefault(tag, []).append("\n".join(lines))
    return Tagged(line, fields)
