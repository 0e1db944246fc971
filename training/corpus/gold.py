"""Gold to score against: labelled references, or JSON Lines that give only the fields' values."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from refmine.conventions import normalise
from refmine.conventions.alignment import Aligner, unexplained
from refmine.errors import Problem, Report
from refmine.inputs.decoding import decode
from refmine.inputs.json_lines import load_line
from refmine.inputs.plain import length_fault
from refmine.inputs.streams import peek
from refmine.metrics.values import FIELDS, Gold, gold_of
from refmine.reference import Label, Reference
from training.corpus.files import labelled_in, read_each

_VALUES = re.compile(rb'[^{]{0,9}\{[^\n]*"fields"\s*:\s*\{')
_LISTS = ("unjudged", "doubtful", "surnames", "types")


def load_gold(
    paths: Iterable[Path], report: Report, *, keep_markers: bool = False
) -> Iterator[Gold]:
    def read(stream: BinaryIO, source: str, folder: Path) -> Iterator[Gold]:
        head, stream = peek(stream)
        if _VALUES.match(head.replace(b"\0", b"")):
            return _read_values(stream, source, report)
        return map(gold_of, labelled_in(stream, source, folder, report, keep_markers))

    return read_each(paths, report, read)


def _read_values(stream: BinaryIO, source: str, report: Report) -> Iterator[Gold]:
    for number, line in enumerate(re.split(r"\r\n?|\n", decode(stream.read(), source)), 1):
        try:
            if line.strip():
                yield _gold(load_line(line))
        except ValueError as error:
            report(Problem(source, f"line {number}", str(error)))


def _gold(entry: Any) -> Gold:
    if not isinstance(entry, dict) or not isinstance(text := entry.get("text"), str):
        raise ValueError('the line has no "text"')
    if cause := length_fault(text):
        raise ValueError(cause)
    given = entry.get("fields")
    if not isinstance(given, dict) or not all(isinstance(v, str | None) for v in given.values()):
        raise ValueError('"fields" must give each field\'s value as a string')
    lists = {name: entry.get(name) or [] for name in _LISTS}
    for name, values in lists.items():
        if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
            raise ValueError(f'"{name}" must be a list of strings')
    if not isinstance(entry.get("people"), int | None):
        raise ValueError('"people" must be a number')
    fields = {name: given[name] for name in FIELDS if given.get(name)}
    judged = {name: value for name, value in fields.items() if name not in lists["unjudged"]}
    return Gold(
        reference=_aligned(text, judged),
        fields=fields,
        unjudged=frozenset(lists["unjudged"]),
        doubtful=frozenset(lists["doubtful"]),
        surnames=tuple(lists["surnames"]),
        people=entry.get("people"),
        types=tuple(lists["types"]),
    )


def _aligned(text: str, values: dict[str, str]) -> Reference:
    """The values where they stand. Other words are unknown, not outside every field."""
    aligner = Aligner(text)
    # The longest first, so that a year is not found inside a title.
    for name, value in sorted(values.items(), key=lambda field: -len(field[1])):
        aligner.place(Label(name), value)
    spans = normalise(text, aligner.spans)
    return Reference(text, spans, unknown=unexplained(text, spans))
