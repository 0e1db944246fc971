"""Where an entry is printed: the library's `source`, less what its document and place give."""

from collections.abc import Mapping
from itertools import accumulate
from typing import Any

Source = dict[str, Any]

UNITS = ("page", "paragraph", "line", "row")
#: A cut this near the edge of a printed line, as a share of the line, falls on the edge.
_NEAR_EDGE = 0.15


def stored(source: Mapping[str, Any] | None, document_name: str) -> Source | None:
    kept = {name: value for name, value in (source or {}).items() if name != "position"}
    if kept.get("name") == document_name:
        del kept["name"]
    return kept or None


def extent(source: Source | None) -> tuple[str, int, int] | None:
    """What the source counts, and the first and last of those that it covers."""
    for unit in UNITS:
        if source and isinstance(first := source.get(unit), int):
            last = source.get(f"last_{unit}")
            return unit, first, max(first, last) if isinstance(last, int) else first
    return None


def boxes_of(source: Source | None) -> list[dict[str, float]]:
    """Only sound ones, since an imported file may give any `source`."""
    boxes, sides = (source or {}).get("boxes"), ("page", "x", "y", "width", "height")
    return [
        box
        for box in (boxes if isinstance(boxes, list) else ())
        if isinstance(box, dict) and all(isinstance(box.get(side), int | float) for side in sides)
    ]


def cut(source: Source | None, share: float) -> tuple[Source | None, Source | None]:
    """The sources of the two halves of a text that is cut after this share of its length."""
    if not source or not (covered := extent(source)):
        return source, source
    unit, first, last = covered
    if boxes := boxes_of(source):
        head, tail = _cut_boxes(boxes, share)
        return (
            _covering(source, unit, first, int(head[-1]["page"]), head),
            _covering(source, unit, int(tail[0]["page"]), last, tail),
        )
    start = min(last, first + max(1, round(share * (last - first + 1))))
    head_end = max(first, start - 1)
    return _covering(source, unit, first, head_end, []), _covering(source, unit, start, last, [])


def joined(head: Source | None, tail: Source | None) -> Source | None:
    one, other = extent(head), extent(tail)
    if not (head and one and other and one[0] == other[0]):
        return head if one else tail or head
    boxes = boxes_of(head) + [box for box in boxes_of(tail) if box not in boxes_of(head)]
    return _covering(head, one[0], min(one[1], other[1]), max(one[2], other[2]), boxes)


def _covering(source: Source, unit: str, first: int, last: int, boxes: list[Any]) -> Source:
    result = {name: value for name, value in source.items() if name != f"last_{unit}"}
    result[unit] = first
    if last != first:
        result[f"last_{unit}"] = last
    return result | {"boxes": boxes} if boxes else result


def _cut_boxes(boxes: list[dict[str, float]], share: float) -> tuple[list[Any], list[Any]]:
    """A line's width stands for its number of characters."""
    ends = list(accumulate(max(box["width"], 1) for box in boxes))
    at = share * ends[-1]
    index = next(number for number, end in enumerate(ends) if at <= end)
    box = boxes[index]
    within = 1 - (ends[index] - at) / max(box["width"], 1)
    if within < _NEAR_EDGE and index > 0:
        return boxes[:index], boxes[index:]
    if within > 1 - _NEAR_EDGE and index < len(boxes) - 1:
        return boxes[: index + 1], boxes[index + 1 :]
    width = round(box["width"] * within, 1)
    rest = {"x": round(box["x"] + width, 1), "width": round(box["width"] - width, 1)}
    return [*boxes[:index], box | {"width": width}], [box | rest, *boxes[index + 1 :]]
