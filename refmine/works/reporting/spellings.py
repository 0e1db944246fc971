"""The spellings of one journal's name, and of one author's, brought together."""

from collections import defaultdict
from collections.abc import Iterable

from refmine.works.profiles import surname_of, text_of, words_of
from refmine.works.titles import STOP_WORDS
from refmine.works.venues import abbreviates

Words = tuple[str, ...]

_MOST_NAMESAKES = 200


def author_key(name: dict[str, str]) -> str:
    """The surname and first initial, as citation indexes have it."""
    surname = words_of(surname_of(name)).split()
    while surname[1:] and surname[0] in (*STOP_WORDS, "van", "von"):
        del surname[0]
    initial = words_of(text_of(name, "given"))[:1] if name.get("family") else ""
    return f"{''.join(surname)} {initial}".strip()


def journal_keys(names: Iterable[str]) -> dict[str, str]:
    """A key for each name. An abbreviation has that of the one fuller name that it fits."""
    words = {name: _words(name) for name in names}
    by_initials: dict[str, set[Words]] = defaultdict(set)
    for each in words.values():
        by_initials[_initials(each)].add(each)
    fullest = {each: _fullest(each, alike) for alike in by_initials.values() for each in alike}
    return {name: "".join(fullest[each]) for name, each in words.items()}


def plain_key(name: str) -> str:
    """Its key if it abbreviates nothing."""
    return "".join(_words(name))


def _words(name: str) -> Words:
    every = words_of(name.replace("[Internet]", "")).split()
    # A last letter names a series, as in `Physical Review E`.
    return (*(word for word in every[:-1] if word not in STOP_WORDS), *every[-1:])


def _initials(words: Words) -> str:
    return "".join(word[0] for word in words)


def _fullest(short: Words, alike: set[Words]) -> Words:
    if len(short) < 2 or len(alike) > _MOST_NAMESAKES:
        return short
    fuller = [each for each in alike if _is_short_for(short, each)]
    ends = [each for each in fuller if not any(_is_short_for(each, other) for other in fuller)]
    return ends[0] if len(ends) == 1 else short


def _is_short_for(short: Words, full: Words) -> bool:
    """Nobody abbreviates to save one letter: that is the word of another language."""
    saved = max(len(word) - len(part) for part, word in zip(short, full, strict=True))
    return saved > 1 and all(map(abbreviates, short, full))
