"""A piece is the text between two separators of a name list: a whole name, or half of one."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from refmine.records.cleaning import trim
from refmine.records.names.lexicon import CHINESE_SURNAMES, PARTICLES, TWO_CHARACTER_SURNAMES
from refmine.records.names.person import CslName, in_natural_order, person
from refmine.records.names.words import (
    PRONOUNCEABLE,
    WORD,
    Word,
    is_common_surname,
    is_spanish_surname,
    read_word,
)


class Form(Enum):
    INITIALS = auto()  # J. A. de
    SUFFIX = auto()  # Jr.
    FAMILY_FIRST = auto()  # Okada T
    GIVEN_FIRST = auto()  # T. Okada
    WORDS = auto()  # García Montero, Helen, or Ruth Abara
    ORGANISATION = auto()


class Piece(NamedTuple):
    text: str
    form: Form
    words: tuple[Word, ...]
    #: The name, if the piece turns out to stand alone. Shared by the cache: copy before use.
    name: CslName


_INITIALS = re.compile(r"[ICp]*I[ICp]*S?|Cp*S?")
_FAMILY_THEN_INITIALS = re.compile(r"([pC]*[WU][WUpS]*|[WUp]*C+[WUp]*?S?)([IC][ICp]*S?)")
_INITIALS_THEN_FAMILY = re.compile(r"(I(?:[Ip]*I)?)[WUCp]*[WUCS]")
_INITIALS_INSIDE = re.compile(r"([WUC][WUCIp]*I)[WUCp]*[WUC]S?")
_CAPITALS_FIRST = re.compile(r"(p*[UC][UCpS]*?)(W[WIp]*)")
_CAPITALS_LAST = re.compile(r"(W[WI]*)p*[UC][UCpS]*")
_SURNAMES_AND_CAPITALS = re.compile(r"[Wp]{1,4}C")
_RUN_TOGETHER = re.compile(r"(?:p*[WU][IC]+){2,}|(?:I+p*[WU]){2,}")
_ONE_OF_A_RUN = {True: re.compile(r"I+p*[WU]"), False: re.compile(r"p*[WU][IC]+")}
_BRACKETED = re.compile(r"([^()]+) \(([^()]+)\)?\.?")
_HAN = re.compile(r"[\u3400-\u9fff]+|[가-힣]+")
_VOWEL = re.compile(r"[AEIOUYÁÉÍÓÚ]")
_MAX_WORDS = 7


@lru_cache(maxsize=1 << 14)
def read_piece(text: str) -> Piece:
    words = tuple(map(read_word, WORD.findall(text)))
    shape = "".join([word.kind for word in words])
    if _is_surname_and_initials(words, shape):
        initials = [word._replace(kind="I") for word in words[1:]]
        return Piece(text, Form.FAMILY_FIRST, words, person(words[:1], initials))
    if shape == "S":
        return Piece(text, Form.SUFFIX, words, person(words))
    if len(shape) <= _MAX_WORDS and _INITIALS.fullmatch(shape):
        return Piece(text, Form.INITIALS, words, {"literal": text})
    if text[0] >= "\u3400" and _HAN.fullmatch(text):
        return Piece(text, Form.FAMILY_FIRST, words, _east_asian(text))
    if _is_organisation(words, shape):
        return Piece(text, Form.ORGANISATION, words, organisation(text))
    if "(" in text:
        return _with_brackets(text, words)
    form, name = _read_person(words, shape)
    return Piece(text, form, words, name)


def organisation(text: str) -> CslName:
    name = trim(text)
    last_word = name[:-1].rpartition(" ")[2]
    keeps_stop = "." in last_word or last_word in ("Inc", "Ltd", "Ltda", "Co", "Corp")
    return {"literal": (name if keeps_stop else name.rstrip(".")) or text}


def split_run(piece: Piece) -> list[Piece]:
    """`Okada T. Lund J.W.` has lost its separator."""
    shape = "".join([word.kind for word in piece.words])
    if not _RUN_TOGETHER.fullmatch(shape) or any(word.corporate for word in piece.words):
        return [piece]
    runs = _ONE_OF_A_RUN[shape[0] == "I"].finditer(shape)
    return [piece_of(piece.words[run.start() : run.end()]) for run in runs]


def as_family_first(piece: Piece) -> Piece:
    return piece._replace(name=person(piece.words[:1], piece.words[1:]))


def piece_of(words: tuple[Word, ...]) -> Piece:
    return read_piece(" ".join([word.text for word in words]))


def _is_surname_and_initials(words: tuple[Word, ...], shape: str) -> bool:
    if shape in ("WC", "WU"):
        return _are_initials(words, 1)
    return shape in ("WI", "WII", "UI", "UII", "CI", "CII", "SC", "SI")


def _read_person(words: tuple[Word, ...], shape: str) -> tuple[Form, CslName]:
    if len(words) == 1:
        return Form.WORDS, person(words)
    if match := _INITIALS_THEN_FAMILY.fullmatch(shape) or _INITIALS_INSIDE.fullmatch(shape):
        cut = match.end(1)
        if words[cut].given == 2 and len(words) > cut + 1 and shape[cut + 1] != "S":
            return Form.GIVEN_FIRST, in_natural_order(words)
        return Form.GIVEN_FIRST, person(words[cut:], words[:cut])
    if (match := _FAMILY_THEN_INITIALS.fullmatch(shape)) and _are_initials(words, match.end(1)):
        cut = match.end(1)
        if shape[0] in "UC" and "W" in shape:
            cut = shape.index("W")
        elif shape == "WWI" and words[1].given == 2 and not _starts_long_surname(words[0]):
            cut = 1
        return Form.FAMILY_FIRST, person(words[:cut], words[cut:])
    if shape[0] == "C" and "W" in shape and _are_leading_initials(words[0], words[1]):
        return Form.GIVEN_FIRST, person(words[1:], words[:1])
    if match := _CAPITALS_FIRST.fullmatch(shape):
        return Form.FAMILY_FIRST, person(words[: match.end(1)], words[match.end(1) :])
    if match := _CAPITALS_LAST.fullmatch(shape):
        return Form.GIVEN_FIRST, person(words[match.end(1) :], words[: match.end(1)])
    return Form.WORDS, _in_either_order(words)


def _starts_long_surname(word: Word) -> bool:
    """As in `De Nicola S` and `Ruiz Miguel A`, whose second words are no given names."""
    return len(word.text) < 5 or is_spanish_surname(word) or word.text.lower() in PARTICLES


def _in_either_order(words: tuple[Word, ...]) -> CslName:
    """French lists write `Veyne Paul` with no comma; only the given name tells the order."""
    cut = len(words)
    while cut > 1 and words[cut - 1].given == 2:
        cut -= 1
    first, second = words[:2]
    if cut < len(words) and (not first.given or (len(words) == 2 and "-" in second.text)):
        return person(words[:cut], words[cut:])
    if second.given > first.given and is_common_surname(first):
        return person(words[:1], words[1:])
    if first.text in CHINESE_SURNAMES and second.text not in CHINESE_SURNAMES and len(words) == 2:
        return person(words[:1], words[1:])
    if first.kind == "p" or (second.kind == "S" and not first.given):
        return person(words)
    return in_natural_order(words)


def _are_initials(words: tuple[Word, ...], index: int) -> bool:
    """True for the capitals of `Silva AEBC`; false for those of `Jean ROUX` and `SOUZA LIMA`."""
    capitals = words[index].text.rstrip(".")
    if words[index].kind == "I" or len(capitals) < 4 or not _VOWEL.search(capitals):
        return True
    is_name = words[index].given or words[index - 1].given == 2 or is_common_surname(words[index])
    return len(capitals) <= 5 and not is_name and not PRONOUNCEABLE.fullmatch(capitals)


def _are_leading_initials(first: Word, second: Word) -> bool:
    """`JW Lund`, but not `ROY Claire` or `LI Yinhe`."""
    if not _VOWEL.search(first.text):
        return True
    return len(first.text) < 4 and first.text.title() not in CHINESE_SURNAMES and not second.given


def _is_organisation(words: tuple[Word, ...], shape: str) -> bool:
    if not words or len(words) > _MAX_WORDS:
        return True
    if len(words) == 1:
        return False
    if _SURNAMES_AND_CAPITALS.fullmatch(shape) and not any(word.corporate for word in words[:-1]):
        return False  # `León Díaz EM`, whose initials spell a word.
    if any(word.corporate for word in words):
        # `A. van der Bank` and `Helen W. Council` are people.
        return not (
            words[-1].corporate and "I" in shape and not any(w.corporate for w in words[:-1])
        )
    return "I" not in shape and any(word.text in "-–—" or word.text.isdigit() for word in words)


def _with_brackets(text: str, words: tuple[Word, ...]) -> Piece:
    """`Foucault (Michel)` is a person; `Naturaleza Viva (NV)` is not."""
    if match := _BRACKETED.fullmatch(text):
        family, given = read_piece(match[1]), read_piece(match[2])
        if family.form is Form.WORDS and given.words and given.form is not Form.ORGANISATION:
            if given.words[0].kind == "I" or (given.words[0].kind == "W" and len(family.words) < 4):
                return Piece(text, Form.FAMILY_FIRST, words, person(family.words, given.words))
        elif family.form in (Form.FAMILY_FIRST, Form.GIVEN_FIRST, Form.INITIALS):
            return family
    return Piece(text, Form.ORGANISATION, words, organisation(text))


def _east_asian(text: str) -> CslName:
    cut = 2 if text.startswith(TWO_CHARACTER_SURNAMES) else 1
    if not cut < len(text) <= cut + 2 or text[-1] in "部局院会所委":
        return {"literal": text}
    return {"family": text[:cut], "given": text[cut:]}
