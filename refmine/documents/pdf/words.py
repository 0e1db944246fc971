"""The words of a page, with their places, gathered into fragments along a baseline."""

import ctypes
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from refmine.documents.pdf.accents import with_accents_placed

# PDFium gives a line-end hyphen as U+0002 or U+FFFE, with no line break after it.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")
_PLAIN: dict[int, str | None] = {
    **dict.fromkeys([*range(32), *range(0x7F, 0xA0), 0x200B, 0xFEFF, 0xFFFF]),
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)},
    # Adobe's private codes for old-style figures and small capitals.
    **{0xF700 + code: chr(code).upper() for code in (*range(0x30, 0x3A), *range(0x61, 0x7B))},
    **{0x02: "-", 0xFFFE: "-", 0xF0B7: "•"},
}
_BOLD = re.compile(rb"bold|black|heavy|demi|cmbx|sfbx|-medi(?!um)|[.-]bd?\b", re.IGNORECASE)
MARK = re.compile(r"\d{1,4}|[*†‡]+")
_LAST_MARK = re.compile(r"(?<=[^\d(\[–-])(\d{1,3})[.,;:)]?$")
# A wider space than this many ems may be the gutter between columns.
_WIDEST_SPACE = 0.9


class _Word(NamedTuple):
    text: str
    start: int
    left: float
    right: float
    baseline: float
    size: float
    #: Quarter turns from the horizontal; -1 for slanted text, such as a watermark.
    turn: int
    lost_accent: bool = False
    #: A raised number at its end, with no space before it.
    mark: str = ""


@dataclass(slots=True)
class Fragment:
    """Words that follow each other closely. `baseline` grows down the page."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    is_bold: bool
    #: Its place in the order in which the page is drawn.
    order: int
    turn: int = 0
    superscripts: tuple[str, ...] = ()
    starts_raised: bool = False


def read_fragments(text_page: Any) -> list[Fragment]:
    """The fragments that are written in the page's main direction, turned upright."""
    page = _Glyphs(text_page)
    words = list(page.words())
    if not words:
        return []
    [(turn, _)] = Counter(map(attrgetter("turn"), words)).most_common(1)
    words = [word for word in words if word.turn == turn]
    groups = [[words[0]]]
    for index, (before, word) in enumerate(pairwise(words), 1):
        if _follows(before, word) or _is_justified(
            words[max(index - 2, 0) : index + 2], word, before
        ):
            groups[-1].append(word)
        else:
            groups.append([word])
    return [_fragment(group, order, page) for order, group in enumerate(groups)]


def _follows(before: _Word, word: _Word) -> bool:
    if before.size == word.size and before.baseline == word.baseline:
        return -word.size < word.left - before.right < _WIDEST_SPACE * word.size
    size = max(before.size, word.size)
    # A manuscript's line numbers are small, and may stand close to its text.
    is_margin = before.size < 0.75 * size and before.text.isdecimal()
    widest = _WIDEST_SPACE * (
        before.size if is_margin and before.baseline == word.baseline else size
    )
    return (
        abs(word.baseline - before.baseline) < 0.5 * size
        and -size < word.left - before.right < widest
    )


def _is_justified(near: list[_Word], word: _Word, before: _Word) -> bool:
    """The spaces of a stretched line are wide, but alike."""
    gap = word.left - before.right
    if not 0 < gap < 5 * word.size or abs(word.baseline - before.baseline) > 1:
        return False
    return sum(abs(after.left - first.right - gap) < 0.4 for first, after in pairwise(near)) > 1


def _fragment(words: list[_Word], order: int, page: "_Glyphs") -> Fragment:
    by_size = sorted(words, key=attrgetter("size"))
    typical = by_size[len(words) // 2]
    text = unicodedata.normalize("NFC", _spaced(words))
    is_bold = page.is_bold(words[0].start) and page.is_bold(words[-1].start)
    fragment = Fragment(
        text, words[0].left, words[-1].right, typical.baseline, typical.size, is_bold, order
    )
    fragment.turn = typical.turn
    for word in words:
        if word.mark:
            fragment.superscripts += (word.mark,)
        elif (
            word.size < typical.size
            and is_raised(word, typical)
            and (mark := MARK.match(word.text))
        ):
            fragment.superscripts += (mark[0],)
            fragment.starts_raised |= word is words[0]
    return fragment


def is_raised(text: _Word | Fragment, beside: _Word | Fragment) -> bool:
    return text.size < 0.9 * beside.size and beside.baseline - text.baseline > 0.15 * beside.size


def _spaced(words: list[_Word]) -> str:
    """PDFium sees spaces beside detached accents and between widely set capitals."""
    gaps = [(after.left - before.right) / after.size for before, after in pairwise(words)]
    least = 0.0
    if len([word for word in words if len(word.text) == 1 and word.text.isupper()]) > 4:
        least = min(0.6 * max(gaps), 0.25)
    # Some programs put a space of no width wherever a word could be hyphenated.
    # An italic f reaches over a real one, so it shows nothing.
    has_empty_spaces = any(
        abs(gap) < 0.012 and not word.text.endswith("f")
        for word, gap in zip(words, gaps, strict=False)
    )
    if not least and min(gaps, default=1) >= 0.1:
        return " ".join([word.text for word in words])
    parts = [words[0].text]
    for (before, word), gap in zip(pairwise(words), gaps, strict=True):
        is_spread = gap < least and before.text.isupper() and word.text == word.text.upper()
        is_joined = gap < 0.1 and (has_empty_spaces or before.lost_accent or word.lost_accent)
        parts.append(word.text if (least and is_spread) or is_joined else " " + word.text)
    return "".join(parts)


def _plain(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text
    return text.translate(_PLAIN).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _width(word: _Word) -> float:
    return (word.right - word.left) / word.size


class _Glyphs:
    def __init__(self, text_page: Any) -> None:
        self._page = text_page
        self._box, self._matrix = pdfium.FS_RECTF(), pdfium.FS_MATRIX()
        self._x, self._y = ctypes.c_double(), ctypes.c_double()
        self._font = ctypes.create_string_buffer(128)

    def words(self) -> Iterator[_Word]:
        text = self._text()
        letters = with_accents_placed(self._page, text)
        for match in _WORD.finditer(text):
            start, end = match.span()
            word = "".join(letters[start:end]) if letters else match[0]
            while letters and start < end - 1 and not letters[start]:
                start += 1
            while letters and start < end - 1 and not letters[end - 1]:
                end -= 1
            is_letters = word.isascii() and word.isalpha()
            if not is_letters and not (word := _plain(word)):
                continue
            measured = self._measure(word, start, end - 1)
            if not is_letters and (mark := _LAST_MARK.search(text, start + 1, end)):
                last = self._measure(mark[1], mark.start(), mark.start())
                measured = measured._replace(mark=mark[1] * is_raised(last, measured))
            if letters and "" in letters[max(start - 2, 0) : end + 2]:
                yield measured._replace(lost_accent=True)
            elif len(word) < 3 or 0.2 < _width(measured) / len(word) < 1.5:
                yield measured
            else:
                yield from self._unglued(text, start, end)

    def _unglued(self, text: str, start: int, end: int) -> Iterator[_Word]:
        """PDFium may put no space between texts that lie far apart or in different directions."""
        word = self._measure(_plain(text[start]), start, start)
        for index in range(start + 1, end):
            letter = self._measure(_plain(text[index]), index, index)
            if letter.turn == word.turn and _follows(word, letter):
                word = word._replace(text=word.text + letter.text, right=letter.right)
            else:
                yield from [word] if word.text else []
                word = letter
        yield from [word] if word.text else []

    def is_bold(self, index: int) -> bool:
        size = pdfium.FPDFText_GetFontInfo(self._page, index, self._font, len(self._font), None)
        return 0 < size <= len(self._font) and bool(_BOLD.search(self._font.value))

    def _text(self) -> str:
        """One character for each of PDFium's indices."""
        count = max(pdfium.FPDFText_CountChars(self._page), 0)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        written = pdfium.FPDFText_GetText(self._page, 0, count, buffer) - 1
        text = bytes(buffer)[: 2 * max(written, 0)].decode("utf-16-le", "replace")
        if written == len(text) == count:
            return text
        codes = (pdfium.FPDFText_GetUnicode(self._page, index) for index in range(count))
        return "".join(chr(code) if code < 0x110000 else "\ufffd" for code in codes)

    def _measure(self, text: str, first: int, last: int) -> _Word:
        page, matrix, box = self._page, self._matrix, self._box
        pdfium.FPDFText_GetMatrix(page, first, matrix)
        pdfium.FPDFText_GetCharOrigin(page, first, self._x, self._y)
        pdfium.FPDFText_GetLooseCharBox(page, last, box)
        a, b, x, y = matrix.a, matrix.b, self._x.value, self._y.value
        # Nearly all words are upright, and need none of the arithmetic below.
        if b == 0 and a > 0:
            size, right = abs(pdfium.FPDFText_GetFontSize(page, first) * matrix.d), box.right
            if size and math.isfinite(x + y + right + size):
                return _Word(text, first, x, right, -y, size, 0)
        scale = abs(a * matrix.d - b * matrix.c) / (math.hypot(a, b) or 1)
        size = abs(pdfium.FPDFText_GetFontSize(page, first)) * scale or box.top - box.bottom or 1
        if abs(b) <= 0.2 * abs(a):
            turn, *edges = (0, x, box.right, -y) if a > 0 else (2, -x, -box.left, y)
        else:
            turn, *edges = (1, y, box.top, x) if b > 0 else (3, -y, -box.bottom, -x)
            turn = turn if abs(a) <= 0.2 * abs(b) else -1
        if not math.isfinite(sum(edges) + size):
            return _Word(text, first, 0, 0, 0, 1, -1)
        return _Word(text, first, edges[0], edges[1], edges[2], size, int(turn))
