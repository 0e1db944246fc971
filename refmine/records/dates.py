"""Dates of publication and of access."""

import re
from calendar import monthrange
from functools import lru_cache
from typing import Any

from refmine.records.cleaning import fold
from refmine.records.fields import Fields
from refmine.reference import CslItem

CslDate = dict[str, Any]

# In English, Spanish, Portuguese, French, German, Italian and Russian.
_MONTH_NAMES = (
    "january enero janeiro janvier januar jänner gennaio января январь",
    "february febrero fevereiro février februar febbraio февраля февраль",
    "march marzo março mars märz maerz mrz mzo марта",
    "april abril avril aprile апреля апрель",
    "may mayo maio mai maggio мая май",
    "june junio junho juin juni giugno июня июнь",
    "july julio julho juillet juli luglio июля июль",
    "august agosto août августа",
    "september septiembre setiembre setembro septembre settembre сентября сентябрь",
    "october octubre outubro octobre oktober ottobre октября октябрь",
    "november noviembre novembro novembre ноября ноябрь",
    "december diciembre dezembro décembre dezember dicembre декабря декабрь",
)
_MONTHS = {
    fold(name)[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_SEASON_NAMES = (
    "spring primavera printemps fruhjahr fruhling",
    "summer verano verao ete sommer estate",
    "autumn fall otono outono automne herbst autunno",
    "winter invierno inverno hiver",
)
_SEASONS = {name: n for n, names in enumerate(_SEASON_NAMES, 1) for name in names.split()}
_YEAR = re.compile(r"(?<!\d)(1\d{3}|20\d\d)(?!\d)(?:\s?([a-z])(?![^\W\d]|\.\s?\w))?")
_POINTED_YEAR = re.compile(r"(?<![\d.])([12])\.([089]\d\d)(?!\d)")
_ABOUT = re.compile(r"\b(?:ca|circa)\.? ?\||\[c\. ?\||\|\d?\?")
_LOOSE_YEAR = re.compile(r"(?<![\w/=-])(?<!\d\.)(?:1[5-9]|20)\d\d[a-z]?(?![\w/-])")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?)(?!\d)(?: ?[-/.月] ?(\d\d?)(?!\d))?")
_YEAR_LAST = re.compile(r"(?<!\d)(?:(\d\d?) ?[-/.] ?)?(\d\d?) ?[-/.] ?(\d{4})")
_YEAR_RANGE = re.compile(r"(\d{4}) ?[-–—/] ?(\d{4}|\d\d)(?![\d/.-])")
_LISTED_YEARS = re.compile(r"(\d{4})(?:,| (?:y|e|et|and|und)) (\d{4})")
_LONGEST_PUBLICATION = 10
_WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|\d+")
_MONTH_BEFORE = re.compile(
    r"(?:\b\d\d?[.º°]? (?:de )?)?(?:[^\W\d]{3,10}\.? ?[-–/] ?)?"
    r"[^\W\d]{3,10}\.?(?: \d\d?)?(?:,| del?)?[ /]?$"
)
_MONTH_AFTER = re.compile(
    r",? (?:\d\d? (?:de )?)?[^\W\d]{3,10}\.?(?:[-–/][^\W\d]{3,10}| \d\d?\b)?|[-/]\d\d[-/]\d\d\b"
)
_ORIGINAL = re.compile(r"\s?\[(1\d{3}|20\d\d)\]|\[(1\d{3}|20\d\d)\]\s?[(]?$")
_ACCESS = re.compile(
    r"\b(?:acc?ess?(?:o|ed|ado)|acedido|consult\w+|cit(?:ed|ado|é)|retrieved|recuperado|visit\w+"
    r"|zugriff|abgerufen|обращения)\b([^|\[\]()<]{0,45}?\d{4}[^|\[\]()<;]{0,12})",
    re.IGNORECASE,
)
_UNPUBLISHED = re.compile(
    r"in press|forthcoming|en prensa|no prelo|sous presse|à paraître|im druck|im erscheinen"
    r"|in corso di stampa|to appear",
    re.IGNORECASE,
)


def add_dates(item: CslItem, fields: Fields, language: str | None) -> None:
    rest = fields.rest
    accessed = fields.first("accessed")
    if not accessed and len(rest) > 25 and (match := _ACCESS.search(rest)):
        accessed, rest = match[1], rest[: match.start()] + rest[match.end() :]
    if "year" in fields.stretches:
        _add_issued(item, fields, language)
    elif match := _LOOSE_YEAR.search(rest):
        _add_years(item, match[0], language)
    if "issued" not in item and (match := _UNPUBLISHED.search(fields.text)):
        item["status"] = match[0].lower()
    if accessed and (date := parse_date(accessed, language)):
        item["accessed"] = date


def parse_date(text: str, language: str | None = None) -> CslDate | None:
    """A CSL date, as exact as the text makes it; None without a year."""
    parts, season = _date_parts(text, language == "en")
    if not parts:
        return None
    date: CslDate = {"date-parts": [list(part) for part in parts]}
    return date | {"season": season} if season else date


def _add_issued(item: CslItem, fields: Fields, language: str | None) -> None:
    stretches = fields.stretches["year"]
    text = fields.first("year")
    if len(text) > 4:
        text = _POINTED_YEAR.sub(r"\1\2", text)
    before, after = fields.before(stretches[0]), fields.after(stretches[0])
    # A month or an original year is often left just outside the span.
    if len(before) > 3 and (match := _MONTH_BEFORE.search(before)) and _has_month(match[0]):
        text = match[0] + text
    elif len(after) > 3 and (match := _MONTH_AFTER.match(after)):
        text += match[0] if match[0][0] in "-/" or _has_month(match[0]) else ""
    if ("[" in after and (match := _ORIGINAL.match(after))) or (
        "[" in before and (match := _ORIGINAL.search(before))
    ):
        text += f" [{match[1] or match[2]}]"
    for other in fields.every("year")[1:] if len(stretches) > 1 else ():
        # `Salas (2019). ... 3 March` is one date in two places.
        years = {year for year, _ in _YEAR.findall(f"{text} {other}")}
        if not _YEAR.search(text) or (len(years) == 1 and _has_month(other) > _has_month(text)):
            text = f"{text} {other}"
    _add_years(item, text, language)
    if "issued" in item and _ABOUT.search(f"{before}|{text[-1:]}{after}"):
        item["issued"]["circa"] = True


def _add_years(item: CslItem, text: str, language: str | None) -> None:
    years = _YEAR.findall(text)
    if len(years) > 1 and not _is_range(text):
        first, last = min(years)[0], max(years)[0]
        if first != last:
            item["original-date"] = {"date-parts": [[int(first)]]}
            text = text.replace(first, "")
    if date := parse_date(text, language):
        item["issued"] = date
    for _, letter in years:
        if letter:
            item["year-suffix"] = letter


def _is_range(text: str) -> bool:
    """`2004-2006` and `2004/2005` are ranges; `1893/2004` is a new edition of an old work."""
    match = _YEAR_RANGE.search(text)
    if not match:
        if listed := _LISTED_YEARS.fullmatch(text):  # of a work's volumes
            return 0 < int(listed[2]) - int(listed[1]) <= _LONGEST_PUBLICATION
        return _has_month(text) and "[" not in text
    return "/" not in match[0] or int(match[2]) - int(match[1]) == 1


def _has_month(text: str) -> bool:
    return any(word in _MONTHS or word in _SEASONS for word in _WORD_OR_NUMBER.findall(fold(text)))


@lru_cache(maxsize=4096)
def _date_parts(text: str, may_be_month_first: bool) -> tuple[list[list[int]], int | None]:
    years = [int(year) for year, _ in _YEAR.findall(text)]
    if not years:
        return [], None
    words = _WORD_OR_NUMBER.findall(fold(text))
    if months := [_MONTHS[word] for word in words if word in _MONTHS]:
        days = [int(word) for word in words if word.isdecimal() and len(word) <= 2]
        first = _checked(years[0], months[0], days[0] if days else 0)
        last = _checked(years[-1], months[-1], days[-1] if days else 0)
        is_range = len(first) == len(last) and first[:2] < last[:2]
        return [first, last] if is_range else [first], None
    season = next((_SEASONS[word] for word in words if word in _SEASONS), None)
    return _numeric_parts(text, years[0], may_be_month_first), season


def _numeric_parts(text: str, year: int, may_be_month_first: bool) -> list[list[int]]:
    if (match := _YEAR_RANGE.search(text)) and int(match[1]) == year:
        last = int(match[1][: 4 - len(match[2])] + match[2])
        if last > year and (len(match[2]) == 4 or last == year + 1 or last % 100 > 12):
            return [[year], [last]]
    if match := _YEAR_FIRST.search(text):
        return [_checked(year, int(match[2]), int(match[3] or 0))]
    if match := _YEAR_LAST.search(text):
        day, month = int(match[1] or 0), int(match[2])
        if month > 12:
            return [_checked(year, day, month)]
        # In English 03/04/2021 may be either March or April.
        if not (may_be_month_first and "/" in text and 0 < day <= 12 and day != month):
            return [_checked(year, month, day)]
    return [[year]]


def _checked(year: int, month: int, day: int) -> list[int]:
    if not 1 <= month <= 12:
        return [year]
    return [year, month, day] if 1 <= day <= monthrange(year, month)[1] else [year, month]
