"""What is doubtful about the list that was found. A clean document raises none of these."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from refmine.documents.lines import Line
from refmine.documents.lists import wording
from refmine.documents.lists.choosing import page_heads
from refmine.documents.lists.entries import Found
from refmine.documents.lists.finder import Role
from refmine.documents.lists.finder.protocol import Floats
from refmine.documents.lists.numbering import number_of
from refmine.doubts import Doubt, gettext_noop
from refmine.folding import fold

_TEMPLATES = {
    "gap": gettext_noop("the numbering jumps from %(before)s to %(after)s"),
    "late": gettext_noop("the numbering starts at %(number)s"),
    "cut": gettext_noop("the list stops in the middle of an entry: “%(text)s”"),
    "cited": gettext_noop("the list stops at number %(last)s, but the text cites %(cited)s"),
    "alphabet": gettext_noop("the list is alphabetical, but stops at the letter %(letter)s"),
    "double": gettext_noop("this entry reads as two: “%(text)s”"),
    "passage": gettext_noop("a passage that looks like references was left out: “%(text)s”"),
    "unsure": gettext_noop(
        "the layout is unclear, so check where the references start and end, from “%(text)s”"
    ),
    "more": gettext_noop("there are more warnings of this kind than are shown"),
}
_MOST_OF_A_KIND = 10
_QUOTED = 60
_CITED = re.compile(r"\[(?:\d{1,3}[,–-] ?){0,9}(\d{1,3})\]")


class _Sign(NamedTuple):
    template: str
    values: Mapping[str, str | int]
    #: The index of the line that it concerns.
    line: int


def doubts(
    found: list[Found],
    lines: Sequence[Line],
    chances: Floats,
    risks: Floats,
    source: str,
    unit: str,
) -> list[Doubt]:
    """In the order of the document."""
    signs = {
        "numbering-gap": _numbering_gaps(found),
        "abrupt-end": _abrupt_ends(found, lines),
        "two-in-one": _doubles(found),
        "left-out": _passages_left_out(found, lines, chances),
        "unsure": _unclear_layout(found, risks),
    }
    named = []
    for kind, all_signs in signs.items():
        some = list(islice(all_signs, _MOST_OF_A_KIND + 1))
        some[_MOST_OF_A_KIND:] = [_Sign("more", {}, sign.line) for sign in some[_MOST_OF_A_KIND:]]
        named += [(kind, sign) for sign in some]
    starts = [each.group[0] for each in found]
    return [
        Doubt(
            source,
            kind,
            _TEMPLATES[sign.template],
            sign.values,
            unit,
            lines[sign.line].place,
            bisect_right(starts, sign.line) or None,
        )
        for kind, sign in sorted(named, key=lambda pair: pair[1].line)
    ]


def _numbered(found: list[Found]) -> list[tuple[int, int]]:
    """The index and number of each entry that has one, if most do."""
    numbers = [(at, number_of(each.entry.text)) for at, each in enumerate(found)]
    numbered = [(at, number.value) for at, number in numbers if number]
    return numbered if len(numbered) > max(2, len(found) / 3) else []


def _numbering_gaps(found: list[Found]) -> Iterator[_Sign]:
    numbered = _numbered(found)
    if numbered and numbered[0][1] > numbered[0][0] + 1 and found[0].group[0] > 0:
        yield _Sign("late", {"number": numbered[0][1]}, found[0].group[0])
    for (first, before), (second, after) in pairwise(numbered):
        # An entry in between may have lost its number to a misprint.
        if after - before > second - first:
            yield _Sign("gap", {"before": before, "after": after}, found[second - 1].group[-1])


def _abrupt_ends(found: list[Found], lines: Sequence[Line]) -> Iterator[_Sign]:
    if not found:
        return
    text, end = found[-1].entry.text, found[-1].group[-1]
    endings = [wording.ending_odds(each.entry.text) for each in found[-21:-1]]
    is_unfinished = wording.ending_odds(text) < (-1 if min(endings, default=-1) > -1 else -2)
    if is_unfinished and sum(ending < -2 for ending in endings) < len(endings) / 5:
        yield _Sign("cut", {"text": "…" * (len(text) > _QUOTED) + text[-_QUOTED:]}, end)
    elif numbered := _numbered(found):
        last = max(number for _, number in numbered)
        before = (line.text for line in lines[: found[0].group[0]] if "[" in line.text)
        cited = {int(number) for text in before for number in _CITED.findall(text)}
        if last + 1 in cited and len(cited) > last / 3:
            yield _Sign("cited", {"last": last, "cited": last + 1}, end)
    elif len(found) >= 15:
        letters = [fold(each.entry.text[:20])[:1] for each in found]
        is_sorted = sum(a <= b for a, b in pairwise(letters)) > 0.9 * len(letters)
        if is_sorted and len(set(letters)) > 3 and "a" <= letters[-2] <= letters[-1] <= "l":
            yield _Sign("alphabet", {"letter": letters[-1].upper()}, end)


def _doubles(found: list[Found]) -> Iterator[_Sign]:
    for entry, group, is_double in found:
        if is_double:
            yield _Sign("double", {"text": _opening(entry.text)}, group[0])


def _passages_left_out(
    found: list[Found], lines: Sequence[Line], chances: Floats
) -> Iterator[_Sign]:
    """Lines that the finder half believed in, and whose wording is that of references."""
    starts = chances[:, Role.STARTS].copy()
    starts[[index for each in found for index in each.group]] = 0
    starts[list(page_heads(lines))] = 0
    passages: list[list[int]] = []
    for index in np.flatnonzero(starts > 0.1).tolist():
        text = " ".join(line.text for line in lines[index : index + (3 if lines[0].size else 1)])
        if wording.reference_odds(text) > 1:
            if not passages or index - passages[-1][-1] > 15:
                passages.append([])
            passages[-1].append(index)
    for passage in passages:
        if len(passage) >= min(3, len(found) / 10):
            yield _Sign("passage", {"text": _opening(lines[passage[0]].text)}, passage[0])


def _unclear_layout(found: list[Found], of_lines: Floats) -> Iterator[_Sign]:
    """The finder expects to have got more than a few entries wrong."""
    if not found:
        return
    risks = [of_lines[each.group[0] : each.group[-1] + 2].max() for each in found]
    for end in (0, -1):
        # Prose beside a few references may have been taken with them.
        text = found[end].entry.text
        risks[end] = 1.0 if len(text) > 100 and wording.reference_odds(text) < -3.5 else risks[end]
    if sum(risks) >= max(0.06 * len(found), 1.0):
        worst = max(risks)
        first = next(each for each, risk in zip(found, risks, strict=True) if risk >= worst / 2)
        yield _Sign("unsure", {"text": _opening(first.entry.text)}, first.group[0])


def _opening(text: str) -> str:
    return text if len(text) <= _QUOTED else f"{text[:_QUOTED].rstrip()}…"
