"""Split or rename spans that other corpora use for more than one of our labels."""

import re
from collections.abc import Callable, Iterator

from refmine.conventions import markers
from refmine.reference import Label, Span

_NUMBER = r"(?:(?-i:[A-Z]\s?)?\d+[a-z]?|(?-i:[IVXLC]+))(?![^\W_])"
_RANGE = rf"{_NUMBER}(?:\s?[-–/&]\s?{_NUMBER})?"
_VOLUME_PART = re.compile(
    rf"""
      (?P<year> (?:1[89]|20)\d\d (?:\ [a-z]{{3}}(?:\ \d\d?)?)? ) (?=\ ?;)
    | (?<![^\W\d_]) (?:{markers.ISSUE}) (?![^\W\d_]) [\s.:]* (?P<issue> {_RANGE} )
    | (?P<supplement> (?:(?<=\()\d+\ )? (?:suppl?(?:ement)?|pt|part)\b \.?
        (?:\ ?{_NUMBER})? ) (?=\W*$)
    | (?<![^\W\d_]) (?:{markers.VOLUME}) (?![^\W\d_]) [\s.:]* (?P<volume> {_RANGE} )
    | (?<![^\W\d_]) (?:{markers.PAGE}) [\s.:]+ (?P<page> {_RANGE} )
    | \( \s* (?P<bracketed> [^()]{{1,30}} ) (?:\)|$)
    | (?<![^\W_]) (?P<bare> {_RANGE} )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_YEAR = re.compile(r"(?<!\d)(?:1[89]|20)\d\d(?!\d)")
_PAGE_COUNT = re.compile(
    rf"\W*(?:[ivxlc]+\W+)?\d+\s*(?:{markers.PAGE_COUNT})\W*$|\W*\d+\s*vols?\W*$", re.IGNORECASE
)
_DOI = re.compile(r"doi\s?\.\s?org|^\W*doi\b", re.IGNORECASE)
_SCHEME = re.compile(r"\W*(?:arxiv|pmid|pmcid|pubmed\s+pmid)\b", re.IGNORECASE)
_ACCESS_DATE = re.compile(
    rf"\W*(?:{markers.ACCESSED})\b.{{0,25}}\d\d\W*(?:from\W*)?$", re.IGNORECASE
)
_ADDRESS = re.compile(r"https?:|www\.|ftp:", re.IGNORECASE)
_REPORT_NUMBER = re.compile(r"(?<=\s)(?:(?:n[or°º]|number)\W+|(?-i:[A-Z]+\s))?\S*\d", re.IGNORECASE)
_ROLE_AT_END = re.compile(rf"[(\[,]\s*(?-i:(?![A-Z]{{2}}))(?:{markers.EDITOR})\W*$", re.IGNORECASE)


def split_span(text: str, span: Span) -> list[Span]:
    splitter = _SPLITTERS.get(span.label)
    return list(splitter(text[span.start : span.end], span)) if splitter else [span]


def _volume(value: str, span: Span) -> Iterator[Span]:
    """Read `vol. 19, no 4`, `29(4)` or `2009;108(2):15-20`, part by part."""
    if _PAGE_COUNT.match(value):
        yield span._replace(label=Label.NOTE)
        return
    parts = list(_VOLUME_PART.finditer(value))
    seen = {Label.VOLUME} if any(part["volume"] for part in parts) else set()
    for part in parts:
        kind = part.lastgroup or ""
        label = _volume_part_label(kind, part[kind], value[: part.start()], seen)
        seen.add(label)
        yield Span(label, span.start + part.start(kind), span.start + part.end(kind))
    if not parts:
        yield span


def _volume_part_label(kind: str, value: str, before: str, seen: set[Label]) -> Label:
    if kind == "supplement":
        return Label.ISSUE
    if kind not in ("bare", "bracketed"):
        return Label(kind)
    if kind == "bracketed" and _YEAR.search(value):
        return Label.YEAR
    if Label.VOLUME not in seen:
        return Label.ISSUE if kind == "bracketed" and not value.isalnum() else Label.VOLUME
    is_page = Label.ISSUE in seen or (before.rstrip().endswith(":") and len(value) > 4)
    return Label.PAGE if is_page and kind == "bare" else Label.ISSUE


def _page(value: str, span: Span) -> Iterator[Span]:
    yield span._replace(label=Label.NOTE) if _PAGE_COUNT.match(value) else span


def _author(value: str, span: Span) -> Iterator[Span]:
    yield span._replace(label=Label.EDITOR) if _ROLE_AT_END.search(value) else span


def _url(value: str, span: Span) -> Iterator[Span]:
    if address := _ADDRESS.search(value):
        before = value[: address.start()]
        if _ACCESS_DATE.match(before):
            yield Span(Label.ACCESSED, span.start, span.start + len(before))
        span = span._replace(start=span.start + len(before))
    yield span._replace(label=Label.DOI) if _DOI.search(value) else span


def _isbn(value: str, span: Span) -> Iterator[Span]:
    yield span._replace(label=Label.ISSN) if "issn" in value.lower() else span


def _year(value: str, span: Span) -> Iterator[Span]:
    yield span._replace(label=Label.ACCESSED) if _ACCESS_DATE.match(value) else span


def _note(value: str, span: Span) -> Iterator[Span]:
    if _ACCESS_DATE.match(value):
        yield span._replace(label=Label.ACCESSED)
    elif _SCHEME.match(value):
        yield span._replace(label=Label.IDENTIFIER)
    elif not markers.only_markers(value):
        yield span


def _genre(value: str, span: Span) -> Iterator[Span]:
    if number := _REPORT_NUMBER.search(value):
        yield span._replace(end=span.start + number.start())
        span = Span(Label.IDENTIFIER, span.start + number.start(), span.end)
    yield span


_SPLITTERS: dict[Label, Callable[[str, Span], Iterator[Span]]] = {
    Label.AUTHOR: _author,
    Label.VOLUME: _volume,
    Label.PAGE: _page,
    Label.URL: _url,
    Label.ISBN: _isbn,
    Label.YEAR: _year,
    Label.NOTE: _note,
    Label.GENRE: _genre,
}
