"""Tesseract's hOCR as the fragments that a PDF's text layer gives."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from lxml import etree

from refmine.documents.lines import Box
from refmine.documents.pdf.pages import Page
from refmine.documents.pdf.words import Fragment
from refmine.inputs.xml import Element

_PROPERTY = re.compile(r"(\w+)((?: -?\d{1,9}(?:\.\d+)?)+)")
# A capital is about this many ems tall.
_CAPITAL = 0.69
# A space wider than an em, and so many times its line's usual one, may be a gutter.
_WIDEST_SPACE = 2.5
_SURE = 70
# Specks and the strokes of a figure are read as words with less confidence than this.
_NOISE = 30
# What a rule between columns, or the edge of the paper, is read as.
_STROKE = re.compile(r"[{}|\\~=].?|.[{}|\\~=]")
# Sizes are measured in whole pixels, so those this near to a commoner one are that one.
_SIZE_ERROR = 0.08


class _Word(NamedTuple):
    text: str
    left: float
    right: float
    confidence: float


@dataclass
class _Row:
    words: list[_Word]
    baseline: float
    slope: float
    size: float


class Tilt(NamedTuple):
    """How a scan lies: its size in points once upright, its turns, and its baselines' slope."""

    width: float
    height: float
    turns: int = 0
    slope: float = 0.0

    def shown(self, upright: Box, turn: int) -> Box:
        corners = [
            self._point(x - self.slope * y, y + self.slope * x)
            for x in (upright.left, upright.right)
            for y in (upright.top, upright.bottom)
        ]
        xs, ys = zip(*corners, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    def _point(self, x: float, y: float) -> tuple[float, float]:
        across, down = self.width - x, self.height - y
        return ((x, y), (y, across), (across, down), (down, x))[self.turns]


class Recognised(NamedTuple):
    page: Page
    words: int
    #: How many of them Tesseract is sure of.
    sure: int

    @property
    def is_poor(self) -> bool:
        return self.words > 10 and self.sure < self.words / 2


def read_hocr(hocr: bytes, tilt: Tilt, scale: float) -> Recognised:
    """`scale` is the points that a pixel measures."""
    parser = etree.HTMLParser(encoding="utf-8", no_network=True)
    root = etree.fromstring(hocr or b"<p/>", parser)
    if root is None:
        return Recognised(Page(), 0, 0)
    rows = [row for paragraph in root.iter("p") for row in _rows(paragraph, scale)]
    slope = median([row.slope for row in rows if len(row.words) > 4] or [0.0])
    sizes = _usual_sizes(rows)
    fragments: list[Fragment] = []
    for row in rows:
        shift = slope * row.baseline
        baseline = row.baseline - slope * row.words[0].left
        for words in _runs(row):
            text = " ".join(word.text for word in words)
            left, right = words[0].left + shift, words[-1].right + shift
            size = sizes[row.size]
            fragments.append(Fragment(text, left, right, baseline, size, False, len(fragments)))
    count = sum(span.get("class") == "ocrx_word" for span in root.iter("span"))
    sure = sum(word.confidence >= _SURE for row in rows for word in row.words)
    return Recognised(Page(fragments, tilt._replace(slope=slope), is_ocr=True), count, sure)


def _rows(paragraph: Element, scale: float) -> list[_Row]:
    rows = [row for line in paragraph.iterchildren("span") if (row := _row(line, scale))]
    # A short line's own size is a guess.
    usual = median([row.size for row in rows if len(row.words) > 2] or [0.0])
    for row in rows:
        if usual and (len(row.words) < 3 or abs(row.size - usual) < 1.5 * _SIZE_ERROR * usual):
            row.size = usual
    return rows


def _row(line: Element, scale: float) -> _Row | None:
    properties = _properties(line)
    words = [word for span in line.iterchildren("span") if (word := _word(span, scale))]
    if not words or "textangle" in properties or len(box := properties.get("bbox", [])) != 4:
        return None
    if max(word.confidence for word in words) < _NOISE and all(len(w.text) < 12 for w in words):
        return None
    slope, offset, *_ = [*properties.get("baseline", []), 0, 0]
    height = properties.get("x_size", [box[3] - box[1]])[0] - properties.get("x_descenders", [0])[0]
    return _Row(words, (box[3] + offset) * scale, slope, max(height * scale / _CAPITAL, 1))


def _word(span: Element, scale: float) -> _Word | None:
    properties = _properties(span)
    text = "".join(map(str, span.itertext())).strip()
    if not text or len(box := properties.get("bbox", [])) != 4:
        return None
    word = _Word(text, box[0] * scale, box[2] * scale, properties.get("x_wconf", [0])[0])
    return None if word.confidence < _SURE and _STROKE.fullmatch(text) else word


def _properties(element: Element) -> dict[str, list[float]]:
    found = _PROPERTY.findall(element.get("title") or "")
    return {name: [float(value) for value in values.split()] for name, values in found}


def _usual_sizes(rows: Sequence[_Row]) -> dict[float, float]:
    words: Counter[float] = Counter()
    for row in rows:
        words[row.size] += len(row.words)
    usual: list[float] = []
    sizes = {}
    for size, _ in words.most_common():
        near = [each for each in usual if abs(each - size) <= _SIZE_ERROR * each]
        usual += [] if near else [size]
        sizes[size] = near[0] if near else size
    return sizes


def _runs(row: _Row) -> Iterator[list[_Word]]:
    run = row.words[:1]
    spaces = [after.left - before.right for before, after in pairwise(row.words)]
    widest = max(row.size, _WIDEST_SPACE * min(median(spaces or [0]), row.size))
    for word, space in zip(row.words[1:], spaces, strict=True):
        if space > widest:
            yield run
            run = []
        run.append(word)
    yield run
