"""The words of a name: what kind each is, and how it is written in a record."""

import re
from functools import lru_cache
from typing import NamedTuple

from refmine.records.cleaning import fold
from refmine.records.names import lexicon
from refmine.records.names.lexicon import PARTICLES, words_in

# `J.A.Smith` is two words, `J.-P.` is one.
WORD = re.compile(r"(?:[^\W\d]\.-?)+(?:[^\W\d](?![\w'’]))?(?:-[^\W\d]\b\.?)?|[^\s.]+\.?(?:-\w\.?)?")
_LETTERS = re.compile(r"[^\W\d]+")
# Transliterated or mistyped, as in `Belov IIu` and `Elliott Ct`.
_ODD_INITIALS = re.compile(
    r"[A-Z]{2}[auh]|[A-Z]{2,3}d[aeo]?[A-Z]{1,2}"
    r"|(?!Ng|St|Mc|Dr|Mr)[B-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]"
)
#: Capitals that read as a word, so are more likely a name than initials.
PRONOUNCEABLE = re.compile(
    r"(?:[AEIOU]{1,2}(?=\w{3}))?(?:(?:[BCDFGKPTV][LR]|[CLNPST]H|[^AEIOU])[AEIOU]{1,2})+"
    r"(?:[LNRSTXZ]|N[DGNST]|R[DST]|L[LS]|CK|ST|TZ|(?<=\w{4})\w)?"
)
_INNER_PARTICLES = lexicon.IBERIAN_PARTICLES | {"van", "von", "der", "den", "du", "des", "i"}


class Word(NamedTuple):
    """`kind` is one letter, so that a name's shape can be matched as a string.

    I initials, C a few capitals (initials or a short surname), U a word in capitals,
    W any other word, p a particle, S a suffix.
    """

    text: str
    kind: str
    #: 2 for a given name that is seldom a surname, 1 for one that is often either, else 0.
    given: int = 0
    #: 2 for a noun that starts an organisation's name, 1 for another word of such names, else 0.
    corporate: int = 0


@lru_cache(maxsize=1 << 15)
def read_word(text: str) -> Word:
    bare = text.rstrip(".")
    if bare in PARTICLES or text in ("e", "y", "i"):
        return Word(text if bare.startswith("v") and len(bare) != 3 else bare, "p")
    if bare.lower() in lexicon.SUFFIXES and bare not in ("JR", "SR", "IV", "II"):
        return Word(text, "S")
    if len(bare) > 3 and bare.isalpha() and bare.istitle():
        key = fold(bare)
        return Word(text, "W", _givenness(key), _corporateness(key))
    parts = _LETTERS.findall(text)
    is_cut = bare != text or "." in bare or bare == "Mª"
    are_cut = all(len(part) == 1 or (is_cut and part in lexicon.LONG_INITIALS) for part in parts)
    if (parts and are_cut and text[-1] not in "'’") or _ODD_INITIALS.fullmatch(bare):
        return Word(text, "I")
    if bare.isupper() and sum(map(len, parts)) <= 4 and "'" not in bare and "’" not in bare:
        kind = "U" if len(bare) == 4 and PRONOUNCEABLE.fullmatch(bare) else "C"
    else:
        kind = "U" if bare.removeprefix("Mc").removeprefix("d'").isupper() else "W"
    key = fold(bare.strip("()"))
    return Word(text, kind, _givenness(key), _corporateness(key))


def _givenness(key: str) -> int:
    first, _, second = key.partition("-")
    if second:
        return 2 if _givenness(first) and _givenness(second.partition("-")[0]) else 0
    return 2 if key in words_in("given") else 1 if key in words_in("given or family") else 0


def _corporateness(key: str) -> int:
    if key in words_in("given"):
        return 0
    if lexicon.ORGANISATION_HEAD.fullmatch(key):
        return 2
    return 1 if lexicon.ORGANISATION_WORD.fullmatch(key) else 0


def is_spanish_surname(word: Word) -> bool:
    return fold(word.text) in words_in("spanish family")


def is_common_surname(word: Word) -> bool:
    return fold(word.text) in words_in("family")


def recase(word: str, *, is_first: bool) -> str:
    """`SAINT-LARY` as `Saint-Lary`, `MCNAIR` as `McNair`, an inner `DE` as `de`."""
    if not is_first and word.lower() in _INNER_PARTICLES:
        return word.lower()
    if "İ" in word:
        word = word[0] + word[1:].replace("I", "ı").replace("İ", "i")
    cased = "-".join(
        part.lower() if index and part.lower() in _INNER_PARTICLES else part
        for index, part in enumerate(word.title().split("-"))
    )
    return f"Mc{cased[2:].title()}" if cased.startswith("Mc") else cased
