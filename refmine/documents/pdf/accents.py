"""Accents that are drawn as glyphs of their own, put on the letters that they stand over."""

import ctypes
import re
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium

_COMBINING = dict(
    zip(
        "`´ˆ^˜~¯˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_ACCENT = re.compile(f"[{re.escape(''.join(_COMBINING))}\u0300-\u036f]")
_NEIGHBOURS = (1, -1, 2, -2)
_MOST_ACCENTS = 3_000
# Where an accent's middle may be, in heights of the letter's line from its foot.
_ABOVE, _BELOW = (0.35, 1.35), (-0.25, 0.4)

#: Left, bottom, right and top.
Edges = tuple[float, float, float, float]


def with_accents_placed(text_page: Any, text: str) -> list[str]:
    """The text at each of PDFium's indices, once accents have moved; empty if there are none."""
    accents = [match.start() for match in _ACCENT.finditer(text)][:_MOST_ACCENTS]
    letters, page = list(text) if accents else [], _Page(text_page, text)
    for index in accents:
        if (under := page.letter_under(index)) is not None:
            mark = _COMBINING.get(text[index], text[index])
            letters[under], letters[index] = letters[under].replace("ı", "i") + mark, ""
    return letters


class _Page:
    def __init__(self, text_page: Any, text: str) -> None:
        self._page, self._text = text_page, text
        self._box, self._matrix = pdfium.FS_RECTF(), pdfium.FS_MATRIX()
        self._ink = [ctypes.c_double() for _ in range(4)]

    def letter_under(self, accent: int) -> int | None:
        """PDFium may list an accent beside its letter, after its line, or anywhere else."""
        pdfium.FPDFText_GetCharBox(self._page, accent, *self._ink)
        left, right, bottom, top = (edge.value for edge in self._ink)
        pdfium.FPDFText_GetMatrix(self._page, accent, self._matrix)
        middle = (left + right) / 2, (bottom + top) / 2
        for near in (accent + step for step in _NEIGHBOURS):
            if self._is_letter(near) and self._bears(self._edges(near), middle, accent):
                return near
        # Inside a word or an address it is a character, or is combined with its letter already.
        if self._text[accent] not in _COMBINING or self._text[accent] in "^~":
            around = self._text[max(accent - 1, 0) : accent + 2]
            if not around[0].isspace() or around[-1].isdecimal():
                return None
        indices, edges = self._letters
        bearers = np.flatnonzero(self._bears(edges, middle, accent))
        return indices[bearers[0]] if len(bearers) else None

    def _bears(self, edges: Any, middle: tuple[float, float], accent: int) -> Any:
        """For one letter's edges, or for four arrays of them."""
        (left, bottom, right, top), (x, y), matrix = edges, middle, self._matrix
        if abs(matrix.b) > abs(matrix.a):
            (left, bottom, right, top), (x, y) = (bottom, left, top, right), (y, x)
        is_upright = matrix.a > 0 if abs(matrix.a) >= abs(matrix.b) else matrix.b < 0
        rise, height = y - bottom if is_upright else top - y, top - bottom
        is_below = _COMBINING.get(self._text[accent], self._text[accent]) in "\u0323\u0327\u0328"
        lowest, highest = _BELOW if is_below else _ABOVE
        return (left < x) & (x < right) & (lowest * height < rise) & (rise < highest * height)

    def _is_letter(self, index: int) -> bool:
        character = self._text[index] if 0 <= index < len(self._text) else ""
        return character.isalpha() and character not in _COMBINING

    def _edges(self, index: int) -> Edges:
        pdfium.FPDFText_GetLooseCharBox(self._page, index, box := self._box)
        return box.left, box.bottom, box.right, box.top

    @cached_property
    def _letters(self) -> tuple[list[int], Any]:
        indices = list(filter(self._is_letter, range(len(self._text))))
        return indices, np.array(list(map(self._edges, indices))).reshape(-1, 4).T
