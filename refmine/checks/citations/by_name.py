"""Which entry an author and a year cite."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import regex
from rapidfuzz.distance import OSA

from refmine.checks.citations.author_year import LAW, NO_YEAR
from refmine.checks.citations.marks import Form, Mark
from refmine.checks.entries import year_of
from refmine.folding import fold
from refmine.reference import Reference

_WORD = regex.compile(r"[\p{L}\p{M}'’]{2,}")
_ACRONYM = regex.compile(r"\b\p{Lu}{2}[\p{L}]{0,8}\b")
_YEAR = re.compile(r"(?<![\w/.=-])(1[5-9]\d\d|20\d\d)([a-z]?)(?![\w–-])")
_BETWEEN_NAMES = re.compile(r"[,;&/]| (?:and|[eyи]|und|et(?!\.? ?al)) ")
_OTHERS = re.compile(r"\b(?:et\.? ?al|cols?|u\. ?a|ot[hr]|outros|col+[ae]|co-?w)[a-z]*\W*$")
#: Names that a record has missed are still within this many characters of the start.
_NAMES_END = 100
_MINOR_WORDS = (
    "de da do das dos del della di du la las los le el van von der den the of and for on en em "
    "et al para jr junior filho neto"
)
_MINOR = frozenset(_MINOR_WORDS.split())


@dataclass(frozen=True)
class _Cited:
    """What an entry may be cited by."""

    year: str
    letter: str
    other_years: frozenset[str]
    #: The words of the first name, and those of the others.
    first: frozenset[str]
    others: frozenset[str]
    count: int


class Names:
    """A list's entries, indexed by their first names."""

    def __init__(self, references: Sequence[Reference]) -> None:
        self._entries = [_cited(reference) for reference in references]
        self._by_word: dict[str, list[int]] = defaultdict(list)
        self._by_year: dict[str, list[int]] = defaultdict(list)
        self._by_both: dict[tuple[str, str], list[int]] = defaultdict(list)
        #: Laws and decrees, by their numbers.
        self.laws: dict[str, list[int]] = defaultdict(list)
        for index, entry in enumerate(self._entries):
            if law := LAW.search(references[index].text, 0, _NAMES_END):
                self.laws[law[1].replace(".", "")].append(index)
            self._by_year[entry.year].append(index)
            for word in entry.first:
                self._by_word[word].append(index)
                for year in {entry.year, *entry.other_years}:
                    self._by_both[word, year].append(index)

    def cited_by(self, mark: Mark, key: str) -> list[int]:
        """The entries that fit a citation best; several if it cannot tell them apart."""
        year, letter = _parted(key)
        groups, has_others = _groups(mark.names), bool(_OTHERS.search(mark.names))
        fits: dict[int, tuple[int, ...]] = {}
        for start, group in enumerate(groups):
            for index in {each for word in group for each in self._by_both.get((word, year), ())}:
                entry, rest = self._entries[index], groups[start + 1 :]
                if letter and entry.letter and letter != entry.letter:
                    continue
                # In `Mora & Vega`, Vega is not the first author.
                if mark.is_sure and start and _follows_a_name(mark.names, groups, start, entry):
                    continue
                shared = sum(bool(each & (entry.others | entry.first)) for each in rest)
                if mark.is_sure and rest and not shared and entry.count > 1 and entry.others:
                    continue
                size = 3 if has_others else min(3, len(rest) + 1)
                fit = (
                    year == entry.year,
                    -start,
                    letter == entry.letter,
                    shared,
                    size == min(3, entry.count),
                    len(group & entry.first),
                )
                fits[index] = max(fit, fits.get(index, fit))
        best = max(fits.values(), default=None)
        return [index for index, fit in fits.items() if fit == best]

    def misspelt(self, mark: Mark, key: str) -> list[int]:
        """The entries of that year whose first name is a letter away from one that is cited."""
        words = [word for group in _groups(mark.names) for word in group if len(word) > 3]
        return [
            index
            for index in self._by_year.get(_parted(key)[0], ())
            if any(
                OSA.distance(word, own, score_cutoff=2) <= 1 + (len(word) > 8)
                for word in words
                for own in self._entries[index].first
            )
        ]

    def named_near(self, mark: Mark, key: str) -> list[int]:
        """The entries of that year whose first name is near it, if only as `Mart.` for Martius."""
        names = f"{mark.names}; {mark.around}"
        if found := self.cited_by(mark._replace(names=names, is_sure=False), key):
            return found
        nearest = [fold(word) for word in _WORD.findall(names)[:1] if mark.form == Form.YEAR]
        return [
            index
            for index in self._by_year.get(_parted(key)[0], ())
            if any(own.startswith(tuple(nearest)) for own in self._entries[index].first)
        ]

    def namesakes(self, mark: Mark) -> list[int]:
        """The entries of any year that have a cited name as their first."""
        words = {word for group in _groups(mark.names) for word in group}
        return sorted({index for word in words for index in self._by_word.get(word, ())})


def _parted(key: str) -> tuple[str, str]:
    return (NO_YEAR, "") if key.startswith(NO_YEAR) else (key[:4], key[4:])


def _words(name: str) -> frozenset[str]:
    words = {fold(re.sub(r"['’]s$", "", word)) for word in _WORD.findall(name)}
    return frozenset(words - _MINOR)


def _groups(names: str) -> list[frozenset[str]]:
    """The words of each name in a citation."""
    named = _BETWEEN_NAMES.split(_OTHERS.sub("", names))
    return [words for name in named if (words := _words(name))]


def _follows_a_name(names: str, groups: list[frozenset[str]], start: int, entry: _Cited) -> bool:
    is_last = start == len(groups) - 1
    is_joined = "&" in names or (";" in names and names.isupper())
    return is_last and is_joined and not groups[start - 1] & (entry.first | entry.others)


def _cited(reference: Reference) -> _Cited:
    item, text = reference.csl or {}, reference.text
    people = item.get("author") or item.get("editor") or []
    names = [name.get("family") or name.get("literal") or "" for name in people]
    opening = _WORD.findall(text)[:1]
    first = set(_words(" ".join([*names[:1], *opening])))
    if not people or "family" not in people[0] or not people[0].get("given"):
        # A body is cited by its acronym, and a work with no author by its title.
        name = names[0] if names else " ".join(str(item.get("title", "")).split()[:4])
        initials = "".join(word[0] for word in _WORD.findall(name) if fold(word) not in _MINOR)
        shortened = [initials[:length] for length in range(4, len(initials))]
        first |= _words(" ".join([name, initials, *shortened, *_ACRONYM.findall(text)]))
    year, printed = year_of(item), _YEAR.findall(text)
    others, accessed = {each for each, _letter in printed}, {str(year_of(item, "accessed"))}
    letter = item.get("year-suffix") or next(
        (end for each, end in printed if each == str(year)), ""
    )
    return _Cited(
        year=str(year or NO_YEAR),
        letter=letter,
        other_years=frozenset(others - accessed if year else others | accessed),
        first=frozenset(first),
        others=_words(" ".join([*names[1:], text[:_NAMES_END]])) - first,
        count=3 if "et al" in text[:200] else len(names),
    )
