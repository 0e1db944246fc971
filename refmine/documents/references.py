"""From a reader's lines to references that remember where they came from."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from refmine.documents.lines import Entry, Line
from refmine.errors import Problem, Report
from refmine.inputs.plain import length_fault
from refmine.reference import Reference


def references_of(
    entries: Iterable[Entry], source: str, unit: str, report: Report
) -> Iterator[Reference]:
    """A reference for each entry, numbered from 1. `unit` is what the lines' `place` counts."""
    position = 0
    for text, lines in entries:
        if cause := length_fault(text):
            report(Problem(source, f"{unit} {lines[0].place}", cause, text))
        else:
            position += 1
            origin = {"name": source, "position": position} | place_of(lines, unit)
            yield Reference(text, source=origin)


def place_of(lines: Sequence[Line], unit: str) -> dict[str, Any]:
    """The part of a reference's `source` that says where these lines are."""
    place: dict[str, Any] = {unit: lines[0].place}
    if lines[-1].place != lines[0].place:
        place[f"last_{unit}"] = lines[-1].place
    if lines[0].note:
        place["note"] = lines[0].note
    if any(line.is_ocr for line in lines):
        place["ocr"] = True
    if boxes := list(_boxes(lines)):
        place["boxes"] = boxes
    return place


def _boxes(lines: Sequence[Line]) -> Iterator[dict[str, float]]:
    for line in lines:
        if box := line.box:
            yield {
                "page": line.place,
                "x": round(box.left, 1),
                "y": round(box.top, 1),
                "width": round(box.right - box.left, 1),
                "height": round(box.bottom - box.top, 1),
            }


def paragraphs_as_entries(lines: Iterable[Line]) -> Iterator[Entry]:
    """For `--split lines`: each paragraph is one entry."""
    for _, group in groupby(lines, lambda line: line.place):
        parts = list(group)
        yield Entry(" ".join(line.text for line in parts), parts)
