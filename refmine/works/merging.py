"""One record for a group, from what most of its references say."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from refmine.reference import CslItem
from refmine.works.profiles import letters_of, surname_of, words_of, year_of
from refmine.works.titles import STOP_WORDS
from refmine.works.venues import abbreviates

#: More references than this hardly change the vote.
MOST_MERGED = 50
#: These describe one citation, and not the work.
_OF_THE_CITATION = {"id", "locator", "accessed", "citation-number", "year-suffix", "note", "custom"}
_SHORTENED = ("title", "container-title", "publisher", "page")
#: A fuller form that is this many times rarer than the short one is more likely a slip.
_RAREST = 8


def merged(items: Sequence[CslItem], trusted: Sequence[CslItem] = ()) -> CslItem:
    """Each variable has its commonest value, in its fullest spelling.

    `trusted` holds what people have corrected, which outvotes the rest.
    """
    values: dict[str, list[Any]] = defaultdict(list)
    for source in (items[:MOST_MERGED], trusted):
        given: dict[str, list[Any]] = defaultdict(list)
        for item in source:
            for variable, value in item.items():
                if value and variable not in _OF_THE_CITATION:
                    given[variable].append(value)
        values |= given
    return {variable: _chosen(variable, given) for variable, given in values.items()}


def _chosen(variable: str, values: list[Any]) -> Any:
    if len(values) == 1:
        return values[0]
    gists = [_gist(variable, value) for value in values]
    votes = Counter(gists)
    # A short form, such as an abbreviation or a list cut by "et al.", also votes for the full one.
    support = {
        gist: sum(
            count
            for other, count in votes.items()
            if count <= _RAREST * votes[gist] and _is_short_for(variable, other, gist)
        )
        for gist in votes
    }
    best = max(votes, key=lambda gist: (support[gist] + votes[gist] / 100, len(gist)))
    return max(
        (value for value, gist in zip(values, gists, strict=True) if gist == best), key=_fullness
    )


def _gist(variable: str, value: Any) -> tuple[str, ...]:
    if isinstance(value, dict):
        return (str(year_of({"issued": value})),)
    if isinstance(value, list):
        return tuple(
            words_of(surname_of(each) if isinstance(each, dict) else str(each)) for each in value
        )
    words = words_of(str(value))
    if variable not in _SHORTENED:
        return (letters_of(words),)
    return tuple(word for word in words.split() if word not in STOP_WORDS)


def _is_short_for(variable: str, short: tuple[str, ...], full: tuple[str, ...]) -> bool:
    if variable != "container-title":
        return full[: len(short)] == short
    return len(short) == len(full) and all(map(abbreviates, short, full))


def _fullness(value: Any) -> tuple[bool, int, int]:
    """Mixed case before capitals, and accents before none."""
    text = str(value)
    return (
        not text.isupper(),
        sum(not letter.isascii() for letter in text if letter.isalpha()),
        len(text),
    )
