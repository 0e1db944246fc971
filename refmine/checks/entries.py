"""What can be told from one record: a field that it lacks, or a value that cannot be right."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from refmine.checks.findings import Fault
from refmine.errors import worded
from refmine.reference import CslItem

Verdict = tuple[Fault, str]

_FIRST_PRINTING = 1450
_FIRST_JOURNAL = 1665
_MAY_BE_ANCIENT = ("manuscript", "legislation", "document")
_BY_SOMEONE = ("article-journal", "book", "chapter", "paper-conference", "thesis")
_PARTS = ("chapter", "paper-conference")

UNDATED = r"n\. ?d\b\.?|s\. ?[dfa]\b\.?|s/[df]\b|o\. ?J\b\.?|sin fecha|sem data|no date"
_SAYS_UNDATED = re.compile(rf"\b(?:{UNDATED})|\[1\d[\d-]-\??\]|\[20[\d-]-\??\]")
_SAYS_NO_PUBLISHER = re.compile(r"\bs\. ?[ne]\b|\bn\. ?p\b|sin editorial", re.IGNORECASE)
_SAYS_EARLY = re.compile(
    r"ahead of print|advance online|online first|early (?:view|access)|\bepub\b|preprint"
    r"|publicación (?:anticipada|en línea avanzada)|publicação (?:antecipada|avançada)",
    re.IGNORECASE,
)
_SAYS_ONLINE = re.compile(
    r"\[(?:online|internet|en línea|em linha)\]|\b(?:available (?:at|from)|retrieved from"
    r"|disponible en|disponível em|recuperado de)\b",
    re.IGNORECASE,
)
_IN_PLACE_OF_A_YEAR = re.compile(r"[^\d(]{3,}\((\d{3,5})[a-z]?\)[.,:]")
_FAR_YEAR = re.compile(r"[.,] ((?:2[1-9]|[3-9]\d)\d\d|[12]\d{4})(?:;|\.$)")
_RANGE = re.compile(r"([A-Za-z]{0,3})([1-9]\d{0,4}) ?[-–] ?\1?(\d{1,5})")
_REFUSED_NUMBER = re.compile(r"Invalid (ISBN|ISSN|DOI): (\S+(?: [\dXx-]+)*)")
_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S+")


def check_record(text: str, item: CslItem) -> list[Verdict]:
    years = list(_impossible_years(text, item))
    lacking = _lacking(text, item, has_wrong_year=bool(years))
    return [
        *((Fault.INCOMPLETE, message) for message in lacking),
        *((Fault.IMPOSSIBLE_YEAR, message) for message in years),
        *((Fault.IMPOSSIBLE_PAGES, message) for message in _impossible_pages(item)),
        *((Fault.CHECK_DIGIT, message) for message in _wrong_numbers(item)),
    ]


def year_of(item: CslItem, variable: str = "issued") -> int | None:
    try:
        return int(item[variable]["date-parts"][0][0])
    except (LookupError, TypeError, ValueError):
        return None


def _lacking(text: str, item: CslItem, *, has_wrong_year: bool) -> Iterator[str]:
    def has(*variables: str) -> bool:
        return any(map(item.get, variables))

    kind, is_linked = item.get("type"), has("URL", "DOI")
    if kind in _BY_SOMEONE and not has("author", "editor"):
        yield worded("no author or editor")
    # Chemists and physicists cite articles without their titles.
    if not has("title") and kind not in ("article-journal", "article", "legislation", "patent"):
        yield worded("no title")
    is_dated = has("issued", "status") or has_wrong_year or kind == "webpage"
    if not is_dated and not _SAYS_UNDATED.search(text):
        yield worded("no year")
    if kind == "article-journal":
        yield from _lacking_in_article(text, item)
    elif kind in _PARTS and not has("container-title", "event-title", "event"):
        yield worded("no title of the book or proceedings that it is in")
    if kind == "chapter" and not (has("page", "chapter-number") or is_linked):
        yield worded("a chapter with no pages")
    if kind in ("book", "chapter") and not has("publisher") and not _SAYS_NO_PUBLISHER.search(text):
        yield worded("no publisher")
    if kind == "thesis" and not has("publisher"):
        yield worded("a thesis with no university")
    if not is_linked and kind in ("webpage", "post-weblog"):
        yield worded("a web page with no address")
    elif not is_linked and (has("accessed") or _SAYS_ONLINE.search(text)):
        yield worded("an online source with no address")


def _lacking_in_article(text: str, item: CslItem) -> Iterator[str]:
    if not item.get("container-title"):
        yield worded("an article with no journal")
    has_volume = item.get("volume") or item.get("issue")
    has_pages = item.get("page") or item.get("number")
    if (has_volume and has_pages) or item.get("status") or _SAYS_EARLY.search(text):
        return
    if not has_volume and not has_pages:
        yield worded("an article with no volume or pages")
    elif not has_volume:
        yield worded("an article with no volume")
    elif not (item.get("DOI") or item.get("URL")):
        yield worded("an article with no pages")


def _impossible_years(text: str, item: CslItem) -> Iterator[str]:
    this_year, year, accessed = date.today().year, year_of(item), year_of(item, "accessed")
    # A mistyped year, such as 20019, never reaches the record.
    if year is None and (typed := _IN_PLACE_OF_A_YEAR.match(text) or _FAR_YEAR.search(text)):
        year = int(typed[1]) if not _FIRST_PRINTING <= int(typed[1]) <= this_year else None
    earliest = _FIRST_JOURNAL if item.get("type") == "article-journal" else _FIRST_PRINTING
    if year is not None and year > this_year + 1:
        yield worded("the year %(year)s is in the future", year=str(year))
    elif year is not None and year < earliest:
        if year < 1000 or item.get("type") not in _MAY_BE_ANCIENT:
            yield worded("the year %(year)s is too early for such a work", year=str(year))
    elif accessed and accessed > this_year:
        yield worded("the date of access, in %(year)s, is in the future", year=str(accessed))
    elif accessed and year and accessed < year - 1:
        yield worded("it was accessed in %(year)s, before it was published", year=str(accessed))


def _impossible_pages(item: CslItem) -> Iterator[str]:
    for pages in str(item.get("page", "")).split(","):
        if match := _RANGE.fullmatch(pages.strip()):
            first, last = match[2], match[3]
            # `153-60` leaves out what the two share.
            if int(first[: max(0, len(first) - len(last))] + last) < int(first):
                yield worded("the pages %(pages)s end before they start", pages=match[0])


def _wrong_numbers(item: CslItem) -> Iterator[str]:
    # A record keeps a number that it refused in its note.
    refused = dict(_REFUSED_NUMBER.findall(str(item.get("note", ""))))
    for name in ("ISBN", "ISSN", "DOI"):
        value = item.get(name) or refused.get(name, "").rstrip(".")
        if not value or (item.get(name) and _is_valid(name, value)):
            continue
        if name == "DOI":
            yield worded("%(value)s does not have the form of a DOI", value=value)
        else:
            yield worded("the %(name)s %(value)s fails its check digit", name=name, value=value)


def _is_valid(name: str, value: Any) -> bool:
    if name == "DOI":
        return bool(_DOI.fullmatch(str(value)))
    from stdnum import isbn, issn

    scheme = isbn if name == "ISBN" else issn
    return all(scheme.is_valid(number) for number in re.split(r"[,;]", str(value)))
