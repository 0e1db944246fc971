"""Citations that only point back to an earlier one: `Ibid.`, `op. cit.`, a short title.

They are told from the text alone, so that a list can be cut into parts before it is parsed.
"""

import re
from typing import NamedTuple

from refmine.records.cleaning import fold
from refmine.records.numbers import expand_pages
from refmine.reference import Reference

_LONGEST = 200
_LONGEST_PAGES = 26
_OPENING = re.compile(
    r"[\W\d]{0,8}+(?:(?:cfr?|v[ée]ase|ver|vide?|vgl|voir|see|siehe)\b\.?(?: also| también)? )?",
    re.IGNORECASE,
)
_SAME_WORK = re.compile(
    r"(?:(?:[ií]b[ií]d(?:em)?|ib|ebd|ebenda|ivi|[ií]d(?:em)?|ders|dies|ead)\b[.,]* ?)+",
    re.IGNORECASE,
)
_CITED_BEFORE = re.compile(
    r"(?:\b|(?=\())(?:(?:[oó]p|ob|loc|art|ouvr?|o)\.? ?cit[ée]?\b|cit\.|obra citada"
    r"|a\. ?a\. ?o\b|(?:supra,?|wie|\((?:wie )?) ?(?:notes?|notas?|anm|fn|n)\b\.? ?"
    r"(?P<note>\d{1,3})\b|supra\b)",
    re.IGNORECASE,
)
_MAY_POINT = re.compile(r"[Cc]it[.é,a ]|CIT|[aA]\. ?[aA]\. ?[Oo]|upra|Anm|\((?:[Ff]?n|not[ea])\b")
_CLUES = (" cit", ".cit", "Cit.", "CIT", "a.O", "a. O", "upra ", "Anm", "(n", "bid", "bíd", "bd.")
_PAGE_WORD = r"\b(?:pp?|p[aá]gs?|p[aá]ginas?|pages?|pagg?|s|at)\b\.? ?"
_PAGES = r"(\d{1,4}(?: ?[-–—] ?\d{1,4})?)(?!\d)"
_FOLLOWING = r"(?: ?(?:f{1,2}|ss|sqq?|y ss|e ss|e sgg|et seq|et suiv)\b)?"
_MARKED_PAGE = re.compile(rf"(?:{_PAGE_WORD}|(?<=\d{{4}}): ?){_PAGES}{_FOLLOWING}", re.IGNORECASE)
_LAST_PAGE = re.compile(rf"{_MARKED_PAGE.pattern}\W*$", re.IGNORECASE)
_YEAR = re.compile(r"(?:1[5-9]|20)\d\d")
_BARE_PAGE = re.compile(rf"[ ,.:)]+{_PAGES}{_FOLLOWING}\W*$")
_VOLUME = re.compile(r"\b(?:vol|v|t|tomo?|bd)\b\.? ?(\d+|(?-i:[IVXL]+))\b", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{3,}|\d{4}")
_FILLERS = frozenset(
    [
        "and",
        "und",
        "alii",
        "otros",
        "outros",
        "eds",
        "hrsg",
        "org",
        "orgs",
        "coord",
        "dir",
        "the",
        "del",
        "von",
        "van",
        "passim",
        "nota",
        "note",
    ]
)


class Pointer(NamedTuple):
    #: The names, title words and year by which it calls the work. With none, it is the last one.
    words: frozenset[str]
    #: The number of the note that cites the work in full, where it says so.
    note: str | None
    page: str | None
    volume: str | None
    #: False for a short title, which may just as well be a work of its own.
    is_explicit: bool


def pointer_in(reference: Reference) -> Pointer | None:
    text = reference.text
    if not _may_point(reference):
        return None
    start = opening.end() if (opening := _OPENING.match(text)) else 0
    if same := _SAME_WORK.match(text, start):
        pointer = _pointer("", text[same.end() :], None)
        if not _naming_words(_MARKED_PAGE.split(_VOLUME.sub("", text[same.end() :]))[0]):
            return pointer
        start = same.end()
    if _MAY_POINT.search(text) and (marker := _CITED_BEFORE.search(text, start)):
        return _pointer(text[start : marker.start()], text[marker.end() :], marker["note"])
    return _short_title(reference, start)


def _may_point(reference: Reference) -> bool:
    """Rules out nearly every full reference, at a small part of the cost of reading it."""
    text = reference.text
    if len(text) > _LONGEST:
        return False
    if len(text) <= _LONGEST // 2 or (reference.source and "note" in reference.source):
        return True
    return any(map(text.__contains__, _CLUES))


def words_of(text: str) -> set[str]:
    return set(_WORD.findall(fold(text)))


def _short_title(reference: Reference, start: int) -> Pointer | None:
    """Outside notes, only a cited page tells a short title from an entry that says little."""
    text = reference.text
    is_in_note = bool(reference.source and reference.source.get("note"))
    if not is_in_note and (len(text) > _LONGEST // 2 or text.count(",") > 4):
        return None
    page = _LAST_PAGE.search(text, max(start, len(text) - _LONGEST_PAGES)) or (
        is_in_note and _BARE_PAGE.search(text, start)
    )
    if not page and not is_in_note:
        return None
    end = page.start() if page and not _YEAR.fullmatch(page[1]) else len(text)
    if end == len(text) and not is_in_note:
        return None
    pointer = _pointer(text[start:end], text[end:], None)._replace(is_explicit=False)
    return pointer if pointer.words else None


def _pointer(naming: str, rest: str, note: str | None) -> Pointer:
    volume = _VOLUME.search(naming + rest)
    rest = _VOLUME.sub("", rest)
    page = _MARKED_PAGE.search(rest) or _BARE_PAGE.match(f" {rest}")
    pages = expand_pages(page[1]) if page else None
    words = _naming_words(_VOLUME.sub("", naming))
    return Pointer(words, note, pages, volume[1] if volume else None, is_explicit=True)


def _naming_words(text: str) -> frozenset[str]:
    return frozenset(words_of(text) - _FILLERS)
