"""Whether two names are those of one journal or meeting."""

import re
from functools import lru_cache

from rapidfuzz import fuzz

from refmine.works.profiles import letters_of
from refmine.works.titles import STOP_WORDS

_PADDING = re.compile(
    r"proc\w{0,8}|conf(?:erence)?|int(?:l|ern|ernational)?|annual|symp(?:osium)?|acm|ieee|cvf|\d+\w{0,2}"
    r"|first|second|third|\w{3,8}th|twenty|thirty|j|journal|rev|revista|trans(?:actions)?"
)
_YEAR_ENDING = re.compile(r"(?<=[a-z]{2})\d+$")


@lru_cache(maxsize=50_000)
def likeness(one: str, other: str) -> float:
    """From 0 to 1: how much of the shorter name the other has, abbreviated or not."""
    if fuzz.ratio(letters_of(one), letters_of(other)) >= 92:
        return 1
    first, second = _telling(one), _telling(other)
    if _has_acronym(first, other) or _has_acronym(second, one):
        return 1
    first, second = sorted((first, second), key=len)
    if not first:
        return 0.5
    return sum(
        any(abbreviates(word, each) or abbreviates(each, word) for each in second) for word in first
    ) / len(first)


def abbreviates(short: str, word: str) -> bool:
    """Cut, or contracted as `natl` is."""
    if word.startswith(short):
        return True
    is_contracted = 3 < len(short) < 6 < len(word) and (short[:2], short[-1]) == (
        word[:2],
        word[-1],
    )
    return is_contracted and short[-2] not in "aeiou" and _is_among(short, word)


def _telling(name: str) -> list[str]:
    words = (word for word in name.split() if word not in STOP_WORDS)
    return [_YEAR_ENDING.sub("", word) for word in words if not _PADDING.fullmatch(word)]


def _has_acronym(words: list[str], name: str) -> bool:
    initials = "".join(word[0] for word in name.split())
    return len(words) < 4 and any(len(word) > 2 and _is_among(word, initials) for word in words)


def _is_among(letters: str, text: str) -> bool:
    rest = iter(text)
    return all(letter in rest for letter in letters)
