"""The same work twice in one list."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz

from refmine.checks.entries import year_of
from refmine.folding import fold
from refmine.records import may_repeat_authors
from refmine.reference import CslItem, Reference

_OWN_NUMBER = re.compile(r"\s*[\[(]?\d{1,4}[\]).]*\s")
_NUMERALS = re.compile(r"\d+|\b[IVX]+\b")
#: Two records that differ in one of these are different parts or editions.
_TELLING = ("volume", "edition", "number", "DOI")
_ALIKE = 93
#: Bounds the comparisons in a list whose entries all share an author and a year.
_MOST_COMPARED = 30


def repeats(references: Sequence[Reference]) -> Iterator[tuple[int, int]]:
    """The index of each entry that repeats an earlier one, with that one's."""
    first_with: dict[tuple[object, ...], int] = {}
    namesakes: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for index, reference in enumerate(references):
        item = reference.csl or {}
        found = [first_with.setdefault(key, index) for key in _keys(reference.text, item)]
        title = fold(str(item.get("title", "")))
        for key in [(year_of(item), _first_name(item)), (year_of(item), title)] if title else ():
            earlier = namesakes[key][-_MOST_COMPARED:]
            found += [each for each in earlier if _is_same(item, references[each].csl or {})]
            namesakes[key].append(index)
        if (first := min(found, default=index)) < index:
            yield index, first


def _keys(text: str, item: CslItem) -> Iterator[tuple[object, ...]]:
    """What alone shows two entries to be one work."""
    if not may_repeat_authors(text):
        yield "text", fold(text[number.end() :] if (number := _OWN_NUMBER.match(text)) else text)
    # The chapters of one book may all give its DOI.
    if item.get("DOI") and item.get("type") != "chapter":
        yield "DOI", str(item["DOI"]).lower()
    if not item.get("title") and item.get("volume") and item.get("page"):
        yield _first_name(item), year_of(item), item["volume"], _first_page(item)


def _is_same(one: CslItem, other: CslItem) -> bool:
    for variable in _TELLING:
        values = [fold(str(item.get(variable, ""))) for item in (one, other)]
        if all(values) and values[0] != values[1]:
            return False
    pages = _first_page(one), _first_page(other)
    if all(pages) and pages[0] != pages[1]:
        return False
    titles = str(one["title"]), str(other["title"])
    return (
        _NUMERALS.findall(titles[0]) == _NUMERALS.findall(titles[1])
        and fuzz.ratio(*map(fold, titles)) >= _ALIKE
        and fuzz.partial_ratio(_first_name(one), _first_name(other)) >= 80
    )


def _first_name(item: CslItem) -> str:
    name = (item.get("author") or item.get("editor") or [{}])[0]
    return fold(name.get("family") or name.get("literal") or "")


def _first_page(item: CslItem) -> str:
    return re.split(r"[-–,]", str(item.get("page", "")))[0].strip()
