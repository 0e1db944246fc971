"""Lists whose entries carry numbers, keys or bullets."""

import re
from collections.abc import Sequence
from typing import NamedTuple

BULLET = re.compile(r"[•·▪■●◦►➢✓\uf0a7\uf0b7]\s*|[*–-]\s+(?![(\d])")

# The groups are what comes before the number, the number, and what comes after it.
_NUMBER = re.compile(r"([\[(]?) ?(\d{1,6}) ?([\])]|\.(?!\d{1,3}\b)|(?=\s|[^\W\d]{2}))")
KEY = re.compile(r"\[[^\W\d][^\]]{0,24}\d[a-z]?\]")
_LONGEST_ENTRY = 30


class Number(NamedTuple):
    value: int
    #: What is printed before and after it.
    style: tuple[str, str]


def number_of(text: str) -> Number | None:
    """The number that opens a line, unless it is a year."""
    match = _NUMBER.match(text)
    if not match or (match[1] != "[" and 1500 < int(match[2]) < 2100):
        return None
    return Number(int(match[2]), (match[1], match[3]))


def counting(texts: Sequence[str]) -> list[list[bool]]:
    """For each line: whether it has a number, that is 1, that counts on, and that is counted on."""
    flags = [[False] * 4 for _ in texts]
    seen: dict[Number, int] = {}
    for index, text in enumerate(texts):
        if number := number_of(text):
            flags[index][:2] = True, number.value == 1
            before = seen.get(Number(number.value - 1, number.style))
            if before is not None and index - before < _LONGEST_ENTRY:
                flags[index][2] = flags[before][3] = True
            seen[number] = index
    return flags
