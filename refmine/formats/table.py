"""A table for people to read: each reference, then a row for each of its fields."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from refmine.reference import Label, Reference

_DOUBTFUL = 0.8
_LABEL_WIDTH = max(len(label) for label in Label)
_VALUE_COLUMN = _LABEL_WIDTH + 10
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
# The terminal's own palette, which suits its background.
_COLOURS = {
    Label.AUTHOR: "34",
    Label.EDITOR: "94",
    Label.TRANSLATOR: "94",
    Label.TITLE: "32",
    Label.CONTAINER_TITLE: "35",
    Label.SERIES: "95",
    Label.YEAR: "33",
    Label.ACCESSED: "93",
    Label.VOLUME: "36",
    Label.ISSUE: "96",
    Label.PAGE: "91",
    Label.PUBLISHER: "95",
    Label.LOCATION: "92",
    Label.DOI: "4;36",
    Label.URL: "4;36",
}
_BOLD, _DIM, _WARNING = "1", "2", "1;31"


def write(
    references: Iterable[Reference], *, colour: bool = False, width: int = 100
) -> Iterator[bytes]:
    for reference in references:
        lines = _lines(reference, colour, max(width, _VALUE_COLUMN + 20))
        yield ("\n".join(lines) + "\n\n").encode("utf-8", "replace")


def for_terminal(text: str) -> str:
    """A file's text must not be able to send commands to the terminal."""
    return _CONTROL.sub(" ", text)


def _lines(reference: Reference, colour: bool, width: int) -> Iterator[str]:
    def paint(text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if colour else text

    def row(name: str, confidence: float | None, value: str, code: str) -> Iterator[str]:
        share = "" if confidence is None else f"{confidence:.0%}"
        is_doubtful = confidence is not None and confidence < _DOUBTFUL
        lead = f"  {name:{_LABEL_WIDTH}}  {paint(f'{share:>4}', _WARNING if is_doubtful else _DIM)}"
        for line in _wrapped(value, width - _VALUE_COLUMN):
            yield f"{lead}  {paint(line, code)}"
            lead = " " * (_VALUE_COLUMN - 2)

    yield from (paint(line, _BOLD) for line in _wrapped(reference.text, width))
    for label, start, end, confidence in reference.spans:
        yield from row(label, confidence, reference.text[start:end], _COLOURS.get(label, "39"))
    summary = [str((reference.csl or {}).get("type", "")), reference.language]
    yield from row("whole record", reference.confidence, ", ".join(filter(None, summary)), _DIM)


def _wrapped(text: str, width: int) -> list[str]:
    text = for_terminal(text)
    if len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)
