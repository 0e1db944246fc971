"""Where a group of lines holds more than one reference."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from refmine.documents.lines import Line
from refmine.documents.lists import judging, wording
from refmine.documents.lists.choosing import Choice
from refmine.documents.lists.finder import Cut, Finder
from refmine.documents.lists.numbering import number_of
from refmine.segmenters import Segmenter

_SHORTEST_ENTRY = 20
#: The log-odds that a cut needs in a list whose other entries each have their own lines.
_SURE = 3.0
_LIKELY = 1.0
_LETTERED = re.compile(r"\(?[a-z]\) ")
_FIGURES = re.compile(r"\d+")
_OTHER_SCRIPT = re.compile(r"[\u0400-\u04ff\u0600-\u06ff\u3040-\u9fff\uac00-\ud7af]{2}")


class Seam(NamedTuple):
    """A place where a further reference probably starts."""

    #: In the group's lines, joined by spaces.
    offset: int
    is_cut: bool


class _Candidate(NamedTuple):
    group: int
    offset: int
    odds: float
    sides: tuple[str, str]


def seams(
    choice: Choice, lines: Sequence[Line], finder: Finder, segmenter: Segmenter | None
) -> list[list[Seam]]:
    """For each group. A seam that is not cut is for a person to judge."""
    texts = [" ".join(lines[index].text for index in group) for group in choice.groups]
    candidates = []
    for at, (group, cuts) in enumerate(zip(choice.groups, _cuts(texts, finder), strict=True)):
        starts = accumulate((len(lines[index].text) + 1 for index in group), initial=0)
        # At a line's start the layout has spoken against it, though less at a column's top.
        against = {
            start: choice.odds[index] / 2 + (lines[index].drop is None)
            for start, index in zip(starts, group, strict=False)
        }
        for (offset, chance), sides in _possible(texts[at], cuts):
            odds = math.log(chance / max(1 - chance, 1e-6)) + min(against.get(offset, 0), 0)
            candidates.append(_Candidate(at, offset, odds, sides))
    opinions = judging.opinions([each.sides for each in candidates], segmenter)
    odds_of_all = [each.odds + more for each, more in zip(candidates, opinions, strict=True)]
    is_habit = sum(odds > _SURE for odds in odds_of_all) > len(texts) / 5
    found: list[list[Seam]] = [[] for _ in texts]
    for (at, offset, _, sides), odds in zip(candidates, odds_of_all, strict=True):
        verdict = _by_numbers(texts[at], sides, texts[at + 1] if at + 1 < len(texts) else "", odds)
        is_cut = odds > (0 if is_habit else _SURE) if verdict is None else verdict
        if is_cut or odds > _LIKELY:
            found[at].append(Seam(offset, is_cut))
    return found


def _cuts(texts: list[str], finder: Finder) -> Iterator[list[Cut]]:
    """After a number the finder awaits the next, so it is not shown one that has no successor."""
    skips = []
    for text in texts:
        number = number_of(text)
        successor = number and f"{number.style[0]}{number.value + 1}{number.style[1]}"
        is_alone = successor and successor not in text
        skips.append(len(text) - len(wording.unlabelled(text)) if is_alone else 0)
    found = finder.cuts([text[skip:] for text, skip in zip(texts, skips, strict=True)])
    for skip, cuts in zip(skips, found, strict=True):
        yield [Cut(offset + skip, chance) for offset, chance in cuts]


def _possible(text: str, cuts: list[Cut]) -> Iterator[tuple[Cut, tuple[str, str]]]:
    """The likeliest of each cluster of cuts, where both sides could be references of their own."""
    peaks: list[Cut] = []
    for cut in cuts:
        if peaks and cut.offset - peaks[-1].offset < _SHORTEST_ENTRY:
            peaks[-1] = max(peaks[-1], cut, key=lambda each: each.chance)
        elif _SHORTEST_ENTRY <= cut.offset <= len(text) - _SHORTEST_ENTRY:
            peaks.append(cut)
    likely = [0, *(cut.offset for cut in peaks if cut.chance > 0.5), len(text)]
    for cut in peaks:
        start = likely[bisect_left(likely, cut.offset) - 1]
        end = likely[bisect_right(likely, cut.offset)]
        sides = text[start : cut.offset].rstrip(), text[cut.offset : end]
        if not _is_translation(*sides):
            yield cut, sides


def _is_translation(first: str, second: str) -> bool:
    """It repeats the year, volume and pages, or at least the year in another script."""
    figures, again = (set(_FIGURES.findall(wording.unlabelled(text))) for text in (first, second))
    if number_of(second):
        return False
    if bool(_OTHER_SCRIPT.search(first)) != bool(_OTHER_SCRIPT.search(second)):
        return bool(figures & again)
    return len(figures) > 2 and figures <= again and not second.startswith(first[:20])


def _by_numbers(text: str, sides: tuple[str, str], following: str, odds: float) -> bool | None:
    """What the list's numbers say of a cut, if anything."""
    own, inner, next_one = number_of(text), number_of(sides[1]), number_of(following)
    if not own:
        return None
    is_closed = next_one is not None and next_one.value == own.value + 1
    if inner and own.style == inner.style and 0 < inner.value - own.value < len(text) / 40:
        return not is_closed
    if _LETTERED.match(sides[1]) or sides[0].endswith(";"):
        return odds > 0
    return False if is_closed else None
