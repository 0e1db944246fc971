"""How unlike its tag an element's text is. A reading's cost is the sum over its elements."""

import re
from collections.abc import Callable

from refmine.conventions import markers
from refmine.records.dates import parse_date
from refmine.records.names.lexicon import PARTICLES
from refmine.reference import Label
from refmine.segmenters.automata import tags

_EMPTY = 4.0
_WORD = re.compile(r"[^\W_]+")
_NUMBER = re.compile(r"(?<![^\W_])\d+(?![^\W_])")
_YEAR = r"(?:1[5-9]|20)\d\d"
_FIGURE = r"(?:[A-Za-z]{0,2}\d{1,8}[A-Za-z]{0,2}|[IVXLC]{1,8})"
_FIGURES = rf"{_FIGURE}(?: ?[-–/] ?{_FIGURE})?"
_MONTHS = r"(?:(?:[^\W\d]{3,10}|de|\d\d?)[-./, ]{1,3}){0,4}"
_DATE = rf"{_MONTHS}{_YEAR}[a-z]?(?:[-,/ ]{{1,2}}(?:[A-Z][a-z]{{2,8}}|\d\d?)){{0,3}}"
_SHAPES = {
    label: re.compile(rf"\W{{0,3}}(?:{shape})\W{{0,3}}")
    for label, shape in {
        Label.YEAR: rf"{_DATE}|[sn]\. ?[df]|in press|no prelo|en prensa",
        Label.ACCESSED: rf".{{0,25}}{_YEAR}.{{0,12}}",
        Label.VOLUME: rf"(?i:(?:{markers.VOLUME})\W{{0,2}})?(?!{_YEAR}){_FIGURES}",
        Label.ISSUE: rf"(?:\d{{1,3}} )?(?i:(?:{markers.ISSUE}|sup\w*|pt)\W{{0,2}})?(?:{_FIGURES})?",
        Label.PAGE: rf"(?i:(?:{markers.PAGE})\W{{0,2}})?{_FIGURES}(?: ?pp?)?",
        Label.NUMBER: r"\d{1,4}",
        Label.EDITION: r"\d{1,2}\S{0,3}(?: ?[eé]d\w*)?",
        Label.DOI: r"\S{0,24}10\.\d{4,9}/\S+",
        Label.URL: r"(?:https?:|ftp:|www\.)\S+",
    }.items()
}
_INITIALS = re.compile(r"(?:[^\W\d_a-zà-ÿ][-. ]{0,3}){1,4}")
_OPENS_AS_NAME = re.compile(r"(?:[A-Z]\.|&|et al\b|[^\W\d]+,? [A-Z]{1,3}(?:[,.;]|$))")
_SENTENCE_END = re.compile(r"[^\W\d]{5}[.?] ")
_LOCATOR = re.compile(r"\d ?[:;(] ?\d|\b(?:v|n|pp?)\. ?\d|\bIn:")
_ET_AL = re.compile(r"\W*(?:et\.? )?al(?:ii)?\W*|\W*(?:e|y|et) col\w*\W*", re.IGNORECASE)


def cost(tag: str, value: str) -> float:
    """0 for what the tag usually holds; each unit makes a reading e times less likely."""
    name = tags.plain(tag)
    words = _WORD.findall(value)
    if name == "previous":
        return 0.0 if not words or words[0].lower() in ("idem", "id") else 4.0 + len(words)
    if not words:
        return _EMPTY
    label = tags.LABELS.get(name)
    if label in _SHAPES:
        fits = _SHAPES[label].fullmatch(value) and not (label == Label.YEAR and _is_wordy(words))
        return 0.0 if fits else len(words) + (1.0 if _NUMBER.search(value) else 4.0)
    judge = _BY_TAG.get(name) or _BY_LABEL.get(label, _unmapped)
    return judge(value, words) + 3.0 * len(_LOCATOR.findall(value))


def skipping_cost(value: str) -> float:
    """For `ign` between fields, which should hold no more than markers."""
    return 0.1 if markers.only_markers(value) else 0.5 + 0.5 * len(_WORD.findall(value))


def _is_wordy(words: list[str]) -> bool:
    """Beside a year, `Mar` is a month where `Marina` is the end of a journal's name."""
    dates = (parse_date(f"{word} 2000") or {} for word in words if word.isalpha() and len(word) > 2)
    has_year = any(word[0].isdigit() for word in words)
    return has_year and any(date == parse_date("2000") for date in dates)


def _stray(value: str, marks: str) -> int:
    return sum(map(value.count, marks)) + len(_NUMBER.findall(value))


def _common_words(words: list[str]) -> int:
    return sum(word.islower() and word not in PARTICLES and len(word) > 1 for word in words)


def _surname(value: str, words: list[str]) -> float:
    initials = sum(len(word) == 1 and word.isupper() for word in words if f"{word}'" not in value)
    odd = 3.0 * _stray(value, ",;:&()") + 1.5 * (_common_words(words) + initials)
    return odd + 2.0 * (words[-1] in PARTICLES) + max(0, len(words) - 3)


def _given_names(value: str, words: list[str]) -> float:
    if _INITIALS.fullmatch(value):
        return 0.0
    spelt = sum(len(word) > 2 for word in words)
    odd = 3.0 * _stray(value, ",;:&()") + 1.5 * _common_words(words)
    return odd + 2.0 * len(_SENTENCE_END.findall(value)) + 0.3 * spelt + max(0, spelt - 2)


def _title(value: str, words: list[str]) -> float:
    opening = 3.0 * bool(_OPENS_AS_NAME.match(value)) + 2.0 * bool(re.match(rf"{_YEAR}\W", value))
    short = 3.0 if words[0].isdigit() and len(words) < 4 else 1.0 * (len(words) == 1)
    # A colon costs a little, so that title and subtitle are marked apart where they can be.
    inner = 1.5 * value.count(". ") + 0.2 * value.count(":")
    return opening + short + inner + 1.5 * words[0].islower()


def _subtitle(value: str, words: list[str]) -> float:
    # A lone word is more often the start of an abbreviated journal.
    short = 1.5 * (len(words) == 1) + 1.0 * all(map(str.isdigit, words))
    return 0.1 + 1.5 * value.count(". ") + short


def _proper_name(value: str, words: list[str]) -> float:
    """A journal, a publisher or an organisation."""
    odd = 2.5 * _stray(value, ";") + 1.0 * value.count(":") + 0.3 * value.count(",")
    prose = 0.4 * sum(word.islower() and len(word) > 4 for word in words)
    odd += 1.5 * words[0].islower() + 1.0 * len(_SENTENCE_END.findall(value))
    return odd + prose + 0.3 * max(0, len(words) - 7)


def _organisation(value: str, words: list[str]) -> float:
    return 1.0 + _proper_name(value, words) + 2.0 * bool(_OPENS_AS_NAME.match(value))


def _place(value: str, words: list[str]) -> float:
    return 0.3 + _proper_name(value, words) + 1.0 * max(0, len(words) - 3)


def _et_al(value: str, words: list[str]) -> float:
    return 0.0 if _ET_AL.fullmatch(value) else 5.0 + len(words)


def _unmapped(value: str, words: list[str]) -> float:
    """Anything fits a note, so a reading that names the field is preferred."""
    return 0.5 + 0.2 * len(words)


_Judge = Callable[[str, list[str]], float]
_BY_TAG: dict[str, _Judge] = {
    "surname": _surname,
    "fname": _given_names,
    "et-al": _et_al,
    "subtitle": _subtitle,
    "orgname": _organisation,
    "orgdiv": _organisation,
}
_BY_LABEL: dict[Label | None, _Judge] = {
    Label.TITLE: _title,
    Label.CONTAINER_TITLE: _proper_name,
    Label.PUBLISHER: _proper_name,
    Label.LOCATION: _place,
}
