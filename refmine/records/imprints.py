"""A second imprint: a co-publisher's, or a reprint's."""

import re
from itertools import pairwise

from refmine.records.cleaning import trim
from refmine.records.fields import Fields, Stretch
from refmine.reference import CslItem

_REPRINT = re.compile(
    r"\b(?:repr(?:int(?:ed)?)?|r[eé]impr?\w*|r[eé][eé]d\w*|fac-?s[ií]mil\w*|nachdr\w*|rist\w*)\b",
    re.IGNORECASE,
)
_YEAR = re.compile(r"\d{4}")
_ORIGINALS = {"publisher": "original-publisher", "location": "original-publisher-place"}
_LONGEST_JOINT = 3


def set_first_edition_apart(item: CslItem, fields: Fields) -> None:
    """In `Lima: Sur, 1931. Reprint, Quito: Norte, 1987` the reprint is what was read."""
    years = fields.stretches.get("year", ())
    if len(years) < 2 or not (word := _REPRINT.search(fields.text, years[0][1], years[-1][0])):
        return
    year = _YEAR.search(fields.text, *years[0])
    if not year or fields.text.endswith(("(", "["), 0, word.start()):
        return
    if fields.stretches.get("container-title", [(0, 0)])[0][0] > word.start():
        return
    item["original-date"] = {"date-parts": [[int(year[0])]]}
    for label, variable in _ORIGINALS.items():
        if fields.stretches.get(label, [word.span()])[0][0] < word.start():
            item[variable] = trim(fields.first(label))
    fields.discard_inside((0, word.start()), ("year", *_ORIGINALS))


def add_copublishers(item: CslItem, fields: Fields) -> None:
    """`Lima: Sur; Quito: Norte` is one edition by two houses."""
    publishers, places = (fields.stretches.get(label, []) for label in _ORIGINALS)
    if len(publishers) == len(places) > 1 and _follow_each_other(sorted(publishers + places)):
        for label, variable in (("publisher", "publisher"), ("location", "publisher-place")):
            if variable in item:
                others = map(trim, fields.every(label)[1:])
                item[variable] = "; ".join(dict.fromkeys([item[variable], *others]))


def _follow_each_other(stretches: list[Stretch]) -> bool:
    joints = pairwise(stretches)
    return all(after[0] - before[1] <= _LONGEST_JOINT for before, after in joints)
