"""Running heads, running feet and page numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise, zip_longest
from typing import NamedTuple

from refmine.documents.lists.headings import opens_list
from refmine.documents.pdf.columns import Row, rows_of
from refmine.documents.pdf.watermarks import without_watermarks
from refmine.documents.pdf.words import Fragment

_EDGE_ROWS = 4
_NOT_LETTERS = re.compile(r"[\W\d_]+")
_PAGE_NUMBER = re.compile(
    r"[-–—|\[( ]*(?:(?:p[aá]g(?:e|ina|\.)|seite) ?)?(?:\d{1,4}|[ivx]{1,6})"
    r"(?: ?(?:/|de|of|von|sur|di) ?\d{1,4})?[-–—|\]) ]*",
    re.IGNORECASE,
)
# In points: scanned pages do not lie exactly alike.
_DRIFT = 8


class _Edge(NamedTuple):
    """The rows between a page's top or bottom and a blank that could set them off."""

    row: Row
    key: str
    is_set_off: bool


def without_furniture(pages: list[list[Fragment]]) -> Iterator[list[Fragment]]:
    pages = without_watermarks(pages)
    rows = [rows_of(page) for page in pages]
    dropped: dict[int, set[int]] = defaultdict(set)
    for step in (1, -1):
        edges = [_edges(page[::step]) for page in rows]
        found = list(_furniture(edges))
        for number, row in found if step == 1 else _without_footnotes(found, pages):
            dropped[number].update(fragment.order for fragment in row)
    for number, fragment in _folios(pages):
        dropped[number].add(fragment.order)
    for number, page in enumerate(pages):
        dropped[number].update(fragment.order for fragment in _line_numbers(rows[number]))
        yield [fragment for fragment in page if fragment.order not in dropped[number]]


def _without_footnotes(
    feet: list[tuple[int, Row]], pages: list[list[Fragment]]
) -> list[tuple[int, Row]]:
    """`Ibid., p. 4` may end one page after another, but its number answers a mark each time."""
    keys = [_NOT_LETTERS.sub("", "".join(fragment.text for fragment in row)) for _, row in feet]
    votes: Counter[str] = Counter()
    for key, (number, row) in zip(keys, feet, strict=True):
        votes[key] += 1 if _answers_a_mark(row, pages[number]) else -1
    return [foot for key, foot in zip(keys, feet, strict=True) if votes[key] <= 0]


def _answers_a_mark(row: Row, page: list[Fragment]) -> bool:
    label, _, rest = " ".join(fragment.text for fragment in row).partition(" ")
    marks = (fragment.superscripts for fragment in page if fragment.baseline < row[0].baseline - 9)
    return bool(rest) and any(label.strip("().") in each for each in marks)


def _folios(pages: list[list[Fragment]]) -> Iterator[tuple[int, Fragment]]:
    """Numbers anywhere, in a side margin too, that keep their height and count with the pages."""
    series = defaultdict(list)
    for number, page in enumerate(pages):
        for fragment in filter(_is_number, _without_note_labels(page)):
            series[int(fragment.text) - number, round(fragment.baseline / _DRIFT)].append(
                (number, fragment)
            )
    for found in series.values():
        if len({number for number, _ in found}) > 2:
            yield from found


def _without_note_labels(page: list[Fragment]) -> Iterator[Fragment]:
    """With one note a page, the notes' numbers count with the pages too."""
    for fragment, after in zip_longest(page, page[1:]):
        is_label = (
            after
            and len(after.text) > 8
            and abs(after.baseline - fragment.baseline) < after.size / 2
            and 0 < after.left - fragment.right < 3 * after.size
        )
        if not is_label:
            yield fragment


def _line_numbers(rows: list[Row]) -> list[Fragment]:
    """The numbers in a manuscript's left or right margin, beside each line or every fifth."""
    for side in (0, -1):
        numbers = [row[side] for row in rows if _is_number(row[side])]
        steps = Counter(int(after.text) - int(before.text) for before, after in pairwise(numbers))
        is_fifth = steps[5] >= max(2, 0.6 * len(rows) / 5) and steps[5] > 0.8 * (len(numbers) - 1)
        if steps[1] >= max(5, 0.8 * len(rows)) or is_fifth:
            return numbers
    return []


def _is_number(fragment: Fragment) -> bool:
    return len(fragment.text) < 6 and fragment.text.isdecimal()


def _edges(rows: list[Row]) -> list[_Edge]:
    fragments = sorted(chain.from_iterable(rows), key=lambda fragment: fragment.order)
    steps = (after.baseline - fragment.baseline for fragment, after in pairwise(fragments))
    pitches = sorted(step for step in steps if step > 5)
    pitch = pitches[len(pitches) // 4] if len(pitches) > 8 else 0
    edges = []
    for index, row in enumerate(rows[:_EDGE_ROWS]):
        inner = rows[index + 1][0] if index + 1 < len(rows) else None
        is_set_off = not inner or abs(inner.baseline - row[0].baseline) > max(
            1.7 * inner.size, min(1.15 * pitch, 2.6 * inner.size)
        )
        key = _NOT_LETTERS.sub("", "".join(fragment.text for fragment in row)).casefold()
        edges.append(_Edge(row, key, is_set_off))
    return edges


def _furniture(pages: list[list[_Edge]]) -> Iterator[tuple[int, Row]]:
    """Rows that come again on a nearby page, and others at a height where most rows do."""
    repeats = [
        [_repeats(edge, number, pages) for edge in page] for number, page in enumerate(pages)
    ]
    votes: Counter[int] = Counter()
    for page, flags in zip(pages, repeats, strict=True):
        for edge, repeated in zip(page, flags, strict=True):
            votes[round(edge.row[0].baseline)] += 1 if repeated else -1
    for number, page in enumerate(pages):
        taken = 0
        for index, edge in enumerate(page):
            height = round(edge.row[0].baseline)
            vote = sum(votes[height + shift] for shift in (-1, 0, 1))
            is_usual = vote > 0
            is_number = _PAGE_NUMBER.fullmatch(" ".join(fragment.text for fragment in edge.row))
            if repeats[number][index] and (is_usual or edge.is_set_off):
                taken = index + 1 if edge.is_set_off or (index == taken and vote > 2) else taken
            elif edge.is_set_off and (is_number or is_usual) and not opens_list(edge.row[0].text):
                taken = index + 1
            elif edge.is_set_off or not is_usual:
                break
        yield from ((number, edge.row) for edge in page[:taken])


def _repeats(edge: _Edge, number: int, pages: list[list[_Edge]]) -> bool:
    text = " ".join(fragment.text for fragment in edge.row)
    if not edge.key and not _PAGE_NUMBER.fullmatch(text):
        return False
    first = edge.row[0]
    twins = [
        near
        for near in (number - 2, number - 1, number + 1, number + 2)
        if 0 <= near < len(pages)
        for other in pages[near]
        if other.key == edge.key
        and abs(other.row[0].baseline - first.baseline) < _DRIFT
        and abs(other.row[0].size - first.size) < 0.2 * first.size
    ]
    if opens_list(first.text):
        # The heading may be the only one of its list, unless an earlier page carries it too.
        return any(near < number for near in twins)
    return bool(twins)
