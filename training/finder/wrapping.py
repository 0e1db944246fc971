"""Breaking a paragraph into lines, as a typesetter or an editor of plain text does."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from random import Random

from reportlab.pdfbase.pdfmetrics import getFont

FONT = "Times-Roman"
_CHARACTERS = bytes(range(256)).decode("cp1252", "replace")
_WIDTHS = defaultdict(lambda: 550, zip(_CHARACTERS, getFont(FONT).widths, strict=True))
_BREAK = re.compile(r"[/–-](?=\w)|(?<=\w{3})\.(?=\w{3})")
_MISREAD = dict(zip("lIe.,0í1[]", "1|c,.Oil(J", strict=True)) | {"m": "rn", "ñ": "fi", " ": ""}


@lru_cache(maxsize=200_000)
def printed_width(word: str) -> float:
    """In ems."""
    return sum(map(_WIDTHS.__getitem__, word)) / 1000


def typed_width(word: str) -> float:
    return 0.45 * len(word)


def wrap(
    text: str, widths: tuple[float, float], measure: Callable[[str], float], *, hyphenates: bool
) -> list[tuple[str, float]]:
    """Each line with its width. `widths` are those allowed to the first line and to the others."""
    lines: list[tuple[str, float]] = []
    words: list[str] = []
    space = measure(" ")
    used, limit = -space, widths[0]
    for word in text.split():
        while used + space + (width := measure(word)) > limit:
            fits = int(len(word) * (limit - used - space) / (width or 1))
            head, word = _divided(word, fits, hyphenates=hyphenates, must=not words)
            if head:
                words.append(head)
                used += space + measure(head)
            lines.append((" ".join(words), used))
            words, used, limit = [], -space, widths[1]
        if word:
            words.append(word)
            used += space + width
    return [*lines, (" ".join(words), used)] if words else lines


def _divided(word: str, fits: int, *, hyphenates: bool, must: bool) -> tuple[str, str]:
    if fits > 2 and (breaks := [match.end() for match in _BREAK.finditer(word, 1, fits + 1)]):
        return word[: breaks[-1]], word[breaks[-1] :]
    cut = min(fits - 1, len(word) - 4)
    if hyphenates and cut > 2 and word[: cut + 2].isalpha():
        return f"{word[:cut]}-", word[cut:]
    return (word[: max(fits, 1)], word[max(fits, 1) :]) if must else ("", word)


def misread(text: str, rate: float, rng: Random) -> str:
    """With OCR's mistakes in about this share of the characters."""
    for _ in range(int(rate * len(text) * 4 + rng.random())):
        at = rng.randrange(len(text))
        text = (text[:at] + _MISREAD.get(text[at], text[at]) + text[at + 1 :]).strip() or text
    return text
