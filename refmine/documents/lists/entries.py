"""Cutting the lines of one list into entries."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from refmine.documents.lines import Entry, Line
from refmine.documents.lists import layout, wording
from refmine.documents.lists.joining import Joiner
from refmine.documents.lists.numbering import BULLET, labelled_starts
from refmine.reference import MAX_REFERENCE_LENGTH, Label, Reference
from refmine.segmenters import Segmenter, load_segmenter

_CERTAIN = 20.0
# Log-odds nearer to 0 than this are put to the segmenter, which can move them as far.
_DOUBT = 2.5
# Nobody wraps text to fewer or more characters than these.
_WRAP_WIDTHS = range(20, 220)
_LONE_DOI = re.compile(r"(?:https?://(?:dx\.)?doi\.org/|doi: ?)\S+", re.IGNORECASE)


class Cutter:
    """Cuts the lists of one document. The shipped model is loaded only for a doubt."""

    def __init__(self, document: Sequence[Line], segmenter: Segmenter | None) -> None:
        self._join = Joiner(document).join
        self._segmenter = segmenter

    def cut(self, lines: Sequence[Line]) -> list[Entry]:
        if not lines:
            return []
        odds = _start_odds(lines)
        for index in _prose_starts(lines, odds):
            odds[index] = _CERTAIN
        self._settle(lines, odds)
        starts = [index for index, value in enumerate(odds) if value > 0]
        parts = [lines[start:end] for start, end in pairwise([*starts, len(lines)])]
        entries = [Entry(self._join(part), part) for part in parts]
        if sum(bool(BULLET.match(entry.text)) for entry in entries) > len(entries) / 2:
            return [Entry(_unbulleted(entry.text), entry.lines) for entry in entries]
        return entries

    def segment(self, texts: list[str]) -> list[Reference]:
        if not texts:
            return []
        segmenter = self._segmenter or load_segmenter()
        return segmenter.segment([text[:MAX_REFERENCE_LENGTH] for text in texts])

    def _settle(self, lines: Sequence[Line], odds: list[float]) -> None:
        """Have the segmenter read the two sides of each doubtful break, apart and together."""
        starts = [index for index, value in enumerate(odds) if value > 0] + [len(lines)]
        doubts, texts = list[int](), list[str]()
        for index, value in enumerate(odds):
            if abs(value) < _DOUBT:
                start, end = (
                    starts[bisect_left(starts, index) - 1],
                    starts[bisect_right(starts, index)],
                )
                if end - start < 25:
                    doubts.append(index)
                    texts += map(
                        self._join, (lines[start:index], lines[index:end], lines[start:end])
                    )
        read = self.segment(texts)
        for index, first, second, both in zip(
            doubts, read[::3], read[1::3], read[2::3], strict=True
        ):
            odds[index] += _DOUBT * (min(wholeness(first), wholeness(second)) - wholeness(both))


def wholeness(reference: Reference) -> float:
    """From 0 to 1: the segmenter's confidence, if it read one whole reference."""
    labels = [span.label for span in reference.spans if span.label != Label.NUMBER]
    is_named = bool(labels) and labels[0] in (Label.AUTHOR, Label.EDITOR)
    has_title = Label.TITLE in labels or Label.CONTAINER_TITLE in labels
    if not has_title or len(labels) < 3 or labels.count(Label.AUTHOR) > 1:
        return 0.0
    return (0.4 + 0.6 * (reference.confidence or 0.0)) * (1.0 if is_named else 0.4)


def is_one_a_line(lines: Sequence[Line]) -> bool:
    return _are_whole(list(pairwise(lines)))


def _start_odds(lines: Sequence[Line]) -> list[float]:
    by_wording = [4.0] + [_break_odds(before, line) for before, line in pairwise(lines)]
    labelled = labelled_starts(lines, by_wording)
    for index in labelled:
        by_wording[index] = 8.0
    others = [value for index, value in enumerate(by_wording) if index not in labelled]
    if labelled and sum(value > 2 for value in others) < 0.6 * len(others):
        return _labelled_odds(lines, labelled)
    odds = layout.start_odds(lines, by_wording)
    if not lines[0].size:
        _keep_whole_lines_apart(lines, odds)
    _keep_undated_starts_open(lines, odds)
    for index in {0, *labelled, *_far_apart(lines)}:
        odds[index] = _CERTAIN
    return odds


def _break_odds(before: Line, line: Line) -> float:
    opening = wording.opening_odds(line.text)
    if (rest := wording.unlabelled(line.text)) != line.text:
        opening = max(opening, wording.opening_odds(rest) - 1)
    return max(min(opening + wording.ending_odds(before.text), 4.0), -5.0)


def _labelled_odds(lines: Sequence[Line], labelled: set[int]) -> list[float]:
    """Only labels start entries, save in what comes before the first and after the last."""
    gaps, last = layout.gaps(lines), max(labelled)
    starts = {0, *labelled, *_far_apart(lines)}
    for index in range(last + 1, len(lines)):
        before, line = lines[index - 1], lines[index]
        is_paragraph = gaps[index] if line.size else line.drop
        may_be_paragraph = gaps[index] is None or line.left < lines[last].left - 2
        if _break_odds(before, line) >= (
            -1 if is_paragraph else 1 if may_be_paragraph else _CERTAIN
        ):
            starts.add(index)
    return [_CERTAIN if index in starts else -_CERTAIN for index in range(len(lines))]


def _prose_starts(lines: Sequence[Line], odds: list[float]) -> Iterator[int]:
    """Paragraphs after a list or among its entries, which an indent makes look like their ends."""
    if not lines[0].size:
        return
    has_year = False
    for index, (line, has_room) in enumerate(zip(lines, layout.room(lines), strict=True)):
        could_end = has_year and has_room and wording.ending_odds(lines[index - 1].text) > 0
        if could_end and odds[index] <= 0 and line.text[0].isupper():
            following = " ".join(each.text for each in lines[index : index + 5])
            if wording.opening_odds(line.text) > -4 and wording.is_prose(following[:250]):
                yield index
        has_year = _is_dated(line) or (has_year and odds[index] <= 0)


def _far_apart(lines: Sequence[Line]) -> list[int]:
    """Lines of a page under a blank that is too wide to be inside an entry."""
    widest = layout.tight_drop(lines) + 1.5
    return [
        index
        for index, line in enumerate(lines)
        if line.size and (line.drop or 0) > widest and not line.text[0].islower()
    ]


def _keep_whole_lines_apart(lines: Sequence[Line], odds: list[float]) -> None:
    """Where lines or paragraphs are not wrapped, only a plain fragment joins the one before."""
    is_unwrapped = max(line.right for line in lines) >= _WRAP_WIDTHS.stop
    room = layout.room(lines)
    for is_parted in (True, False):
        breaks = [index for index in range(1, len(lines)) if bool(lines[index].drop) == is_parted]
        pairs = [(lines[index - 1], lines[index]) for index in breaks]
        if _are_whole(pairs):
            for index, (before, line) in zip(breaks, pairs, strict=True):
                is_cut = _is_fragment(
                    before, line, odds[index], has_room=is_unwrapped or bool(room[index])
                )
                odds[index] = -_CERTAIN if is_cut else _CERTAIN


def _is_fragment(before: Line, line: Line, odds: float, *, has_room: bool) -> bool:
    if not line.drop and _LONE_DOI.fullmatch(line.text):
        return True
    if odds > -2 or (_is_dated(before) and wording.reference_odds(line.text) > 0):
        return False
    is_unfinished = wording.ending_odds(before.text) < -2 and wording.opening_odds(line.text) < 0
    is_wrapped = not has_room and not line.drop and before.right in _WRAP_WIDTHS
    return line.left > before.left or (
        _break_odds(before, line) < -2 and (is_unfinished or is_wrapped)
    )


def _are_whole(pairs: Sequence[tuple[Line, Line]]) -> bool:
    """Whether these breaks between lines are, nearly all, breaks between references."""
    if not pairs:
        return True
    widths = sorted(max(before.right, line.right) for before, line in pairs)
    if widths[-1] < _WRAP_WIDTHS.start:
        return True
    if sum(_is_complete(line) for _, line in pairs) > 0.6 * len(pairs):
        return True
    scale = 3 if widths[len(widths) * 9 // 10] >= _WRAP_WIDTHS.stop else 1
    cut = sum(_break_odds(before, line) < 0 for before, line in pairs) / len(pairs)
    undated = sum(not (_is_dated(before) and _is_dated(line)) for before, line in pairs) / len(
        pairs
    )
    unfinished = sum(wording.ending_odds(before.text) < -2 for before, _ in pairs) / len(pairs)
    return cut < 0.1 * scale or (undated < 0.2 * scale and unfinished < 0.1 * scale)


def _keep_undated_starts_open(lines: Sequence[Line], odds: list[float]) -> None:
    """An entry that has not reached its year has probably not ended."""
    has_year = True
    for index, line in enumerate(lines):
        odds[index] -= 0.0 if has_year else 2.0
        has_year = _is_dated(line) or (has_year and odds[index] <= 0)


def _is_complete(line: Line) -> bool:
    text = wording.unlabelled(line.text)
    is_bounded = wording.opening_odds(text) > 1 and wording.ending_odds(text) > 0
    return is_bounded and _is_dated(line)


def _is_dated(line: Line) -> bool:
    return bool(wording.YEAR.search(line.text))


def _unbulleted(text: str) -> str:
    return text[bullet.end() :] or text if (bullet := BULLET.match(text)) else text
