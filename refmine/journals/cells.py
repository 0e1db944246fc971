"""What the readers of catalogues and of publications share: columns by meaning, and values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import BinaryIO

from refmine.errors import InputError, Report, worded
from refmine.folding import fold
from refmine.formats.csl import json_entries
from refmine.inputs.kinds import Kind, detect_kind
from refmine.inputs.streams import peek, stream_of
from refmine.inputs.tables import Row, read_table

#: For each meaning, the names that its column may have, best first, with bars between them.
Meanings = Mapping[str, str]

ISSN_COLUMNS = {
    "print_issn": "issn_imp|journal issn (print version)|print issn|issn print|p-issn|issn-p"
    "|issn impreso|issn impresa|issn impresso",
    "online_issn": "issn_e|journal eissn (online version)|e-issn|online issn|issn online"
    "|electronic issn|issn en línea|issn electrónico|issn eletrônico",
    "linking_issn": "issn_l|linking issn",
    "issn": "issn|issns|issn1|journal issn|issn de la revista",
}
_NOTHING = frozenset({"null", "none", "nan", "n/a", "#n/a", "\\n", "-", "--"})
# A spreadsheet may have given it a thousands separator.
_YEAR = re.compile(r"(?<![0-9])(?:(1)[.,\s]?([5-9][0-9]{2})|(2)[.,\s]?(0[0-9]{2}))(?![0-9])")
_ADDRESS = re.compile(r"(https?://)?[\w-]+\.[^\s<>\"{}|\\^`]+", re.IGNORECASE)
_LONGEST_ADDRESS = 1_000


class Columns:
    """The columns of a header that have one of the meanings."""

    def __init__(self, header: Sequence[str], meanings: Meanings) -> None:
        self.header = header
        self._blank = dict.fromkeys(meanings, "")
        keys = {fold(column): column for column in reversed(header)}
        self.found = {}
        for meaning, names in meanings.items():
            if column := next(filter(None, map(keys.get, map(fold, names.split("|")))), None):
                self.found[meaning] = column

    def is_named(self, meaning: str, name: str) -> bool:
        return fold(self.found.get(meaning, "")) == fold(name)

    def values(self, cells: Mapping[str, str]) -> dict[str, str]:
        """A text for every meaning: empty where there is no such column, or no value."""
        values = self._blank.copy()
        for meaning, column in self.found.items():
            if (text := cells.get(column, "")).lower() not in _NOTHING:
                values[meaning] = text
        return values

    def missing(self, source: str, cause: str) -> InputError:
        listed = ", ".join(repr(name[:40]) for name in self.header[:30])
        return InputError(
            source,
            None,
            worded("%(cause)s (the columns are %(listed)s)", cause=cause, listed=listed),
        )


def read_rows(
    stream: BinaryIO, source: str, report: Report, meanings: Meanings
) -> tuple[Columns, Iterator[Row]]:
    """Any table that refmine reads, or a JSON array of objects, which Latindex also exports."""
    head, stream = peek(stream)
    if detect_kind(head, source) is Kind.JSON:
        entries = (entry.replace("\n", " ") for _, entry in json_entries(stream, source))
        stream = stream_of(f"{entry}\n".encode() for entry in entries)
    expected = [name for names in meanings.values() for name in names.split("|")]
    table = read_table(stream, source, report, expected=expected)
    return Columns(table.header, meanings), table.rows


def year_in(text: str) -> int | None:
    found = _YEAR.search(text[:100])
    return int("".join(found.groups(""))) if found else None


def web_address(text: str) -> str:
    """Safe to link to, or else empty."""
    found = _ADDRESS.fullmatch(text) if len(text) <= _LONGEST_ADDRESS else None
    return "" if not found else text if found[1] else f"http://{text}"
