"""A record reduced to what tells one work from another, without case, accents or punctuation."""

import re
import sys
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

from refmine.reference import CslItem, Reference

_LONGEST = 600
_MOST_AUTHORS = 8
_ACCENTS = re.compile("[\u0300-\u036f]")
_OWN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_WORD = re.compile(r"[^\W_]+")
_NUMBER = re.compile(r"\d{1,9}")
_SUBTITLE = re.compile(r"[:?(\[]|\. | [-–—]+ |--|—")
# One that ends in a dash, or has no digit after its prefix, was cut at the end of a line.
_DOI = re.compile(r"10\.\d{4,9}/(?:\S*\d\S*|\S{8,})(?<![-/_(])")
_MEETING = re.compile(
    r"\b(?:proc|proceedings?|conf|conference|conferencia|symp|symposium|simposio|workshop|congress?o?"
    r"|meeting|anais|actas|memorias|encuentro|encontro|coloquio|jornadas|seminario)\b"
)
_PREPRINT = re.compile(r"\b(?:(?:a|bio|med|psya|soca)rxiv|corr|preprints?|ssrn|eprint)\b")
_GLUED_IN = re.compile(r"^In(?=[A-Z])")
#: A record with none of these is called a book only for want of anything better.
_OF_BOOKS = {"publisher", "publisher-place", "ISBN"}
_EDITION = re.compile(r"\b(\d{1,2})(?:st|nd|rd|th|a|da|ra|ta)? (?:ed|edn|edition|edicion|edicao)\b")
_ORDINALS = {
    word: str(number)
    for words in (
        "first second third fourth fifth sixth seventh eighth ninth tenth",
        "primera segunda tercera cuarta quinta sexta septima octava novena decima",
        "primeira segunda terceira quarta quinta sexta setima oitava nona decima",
    )
    for number, word in enumerate(words.split(), 1)
}


class Form(Enum):
    """How a work came out. One text in two forms is two works."""

    UNKNOWN = auto()
    ARTICLE = auto()
    PAPER = auto()
    CHAPTER = auto()
    BOOK = auto()
    THESIS = auto()
    #: A report or a preprint.
    DRAFT = auto()


_FORMS = {
    "paper-conference": Form.PAPER,
    "chapter": Form.CHAPTER,
    "book": Form.BOOK,
    "thesis": Form.THESIS,
    "report": Form.DRAFT,
}


class Profile(NamedTuple):
    """What a record lacks is empty."""

    title: str
    #: The title before its subtitle, if it has one.
    head: str
    authors: tuple[str, ...]
    year: int
    form: Form
    venue: str
    volume: str
    issue: str
    page: str
    last_page: str
    edition: str
    #: Of a report, a law or a standard.
    number: str
    doi: str
    #: The whole reference, in which a field that was cut wrongly can still be seen.
    text: str


def words_of(text: str) -> str:
    """With single spaces between them."""
    text = text[:_LONGEST]
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
        text = text.casefold().translate(_OWN_LETTERS)
    return " ".join(_WORD.findall(text.lower()))


def letters_of(words: str) -> str:
    return words.replace(" ", "")


def text_of(item: CslItem, variable: str) -> str:
    """Catalogues give lists and numbers where CSL has text."""
    value = item.get(variable)
    if isinstance(value, list):
        value = value[0] if value else None
    return str(value) if isinstance(value, str | int) else ""


def year_of(item: CslItem) -> int:
    """0 if it has none."""
    issued: Any = item.get("issued")
    if isinstance(issued, dict):
        parts = issued.get("date-parts")
        first = parts[0] if isinstance(parts, list) and parts else None
        issued = first[0] if isinstance(first, list) and first else issued.get("raw")
    found = re.search(r"\b[12]\d{3}\b", str(issued)[:100]) if issued else None
    return int(found[0]) if found else 0


def doi_of(item: CslItem) -> str:
    """In lower case, and only if it looks whole."""
    text = text_of(item, "DOI")[:300].lower().strip().rstrip(".,;")
    found = _DOI.fullmatch(text, max(text.find("10."), 0)) if text else None
    return found[0] if found else ""


def names_of(item: CslItem) -> list[dict[str, Any]]:
    """Its authors, or the editors of a book that has none."""
    names = item.get("author") or (not item.get("container-title") and item.get("editor"))
    return [name for name in names if isinstance(name, dict)] if isinstance(names, list) else []


def surname_of(name: dict[str, Any]) -> str:
    return text_of(name, "family") or text_of(name, "literal") or text_of(name, "given")


def pages_of(item: CslItem) -> tuple[str, str]:
    """The first and the last, with `153-60` written out."""
    numbers = _NUMBER.findall(text_of(item, "page")[:50])
    if not numbers:
        return "", ""
    first, last = numbers[0], numbers[-1] if numbers[1:] else ""
    return first.lstrip("0"), last and first[: max(len(first) - len(last), 0)] + last


def profile_of(item: CslItem, text: str = "") -> Profile:
    whole = text_of(item, "title")[:_LONGEST]
    title, edition = words_of(whole), _edition(text_of(item, "edition"))
    if stated := " ed" in title and _EDITION.search(title):
        title, edition = title[: stated.start()].strip() or title, stated[1]
    head = words_of(whole[: cut.start()]) if (cut := _SUBTITLE.search(whole, 2)) else ""
    venue = _venue(text_of(item, "container-title") or text_of(item, "event-title"))
    volume, year = _first_number(item, "volume"), year_of(item)
    # `CHI '09` is no ninth volume.
    is_year = year and volume in (str(year), str(year % 100)) and "issue" not in item
    form = _form(text_of(item, "type"), venue, bool(volume) and not is_year)
    if form is Form.BOOK and not (edition or item.keys() & _OF_BOOKS):
        form = Form.UNKNOWN
    surnames = (_common_words(surname_of(name)) for name in names_of(item)[:_MOST_AUTHORS])
    # A page of a whole book is the one that was cited.
    page, last_page = pages_of(item) if venue and form is not Form.BOOK else ("", "")
    return Profile(
        title=title,
        head=head if head != title else "",
        authors=tuple(
            name for name in surnames if (len(name) > 1 and name != "al") or not name.isascii()
        ),
        year=year,
        form=form,
        venue=venue,
        volume=volume,
        issue=_first_number(item, "issue"),
        page=page,
        last_page=last_page,
        edition=edition,
        number="".join(_NUMBER.findall(text_of(item, "number")[:50])),
        doi=doi_of(item),
        text=letters_of(words_of(text)),
    )


def profile(reference: Reference) -> Profile:
    return profile_of(reference.csl or {}, reference.text)


@lru_cache(maxsize=20_000)
def _common_words(text: str) -> str:
    return sys.intern(words_of(text))


@lru_cache(maxsize=20_000)
def _venue(text: str) -> str:
    return sys.intern(words_of(_GLUED_IN.sub("", text)))


def _first_number(item: CslItem, variable: str) -> str:
    found = variable in item and _NUMBER.search(text_of(item, variable))
    return sys.intern(found[0].lstrip("0")) if found else ""


def _edition(text: str) -> str:
    if found := _NUMBER.search(text):
        return found[0]
    return _ORDINALS.get(words_of(text).partition(" ")[0], "") if text else ""


@lru_cache(maxsize=20_000)
def _form(item_type: str, venue: str, has_volume: bool) -> Form:
    if _PREPRINT.search(venue) or (item_type == "article" and not venue):
        return Form.DRAFT
    if item_type == "article-journal":
        # Journals are called `Proceedings of` too, and a bare name may be a meeting's.
        if has_volume:
            return Form.ARTICLE
        return Form.PAPER if _MEETING.search(venue) else Form.UNKNOWN
    return _FORMS.get(item_type, Form.UNKNOWN)
