"""Initials in the one form that every CSL processor and BibTeX read rightly."""

import re
from functools import lru_cache

from refmine.records.names.words import WORD, read_word

_LETTER_OR_DASH = re.compile(r"-|[^\W\d_][a-zß-öø-ÿª]*")
_PARTICLE = re.compile(r"(?<=[A-Z]{2})d[aeo]?(?=[A-Z])")
_MOST_INITIALS = 5


@lru_cache(maxsize=1 << 14)
def spaced_initials(given: str) -> str:
    """`JM` and `J.M.` as `J. M.`, and `J-P` as `J.-P.`. Whole names stay as they are."""
    words = WORD.findall(given)
    spaced = list(map(_spaced, words))
    return given if spaced == words and " ".join(words) == given else " ".join(spaced) or given


def _spaced(text: str) -> str:
    word = read_word(text)
    is_capitals = text.isupper() and not word.given and len(text.strip(".")) <= _MOST_INITIALS
    if not (word.kind == "I" or (word.kind in "CU" and is_capitals)) or not text[0].isupper():
        return text
    parts = _LETTER_OR_DASH.findall(_PARTICLE.sub("", text))
    return " ".join(part if part == "-" else f"{part}." for part in parts).replace(" - ", "-")
