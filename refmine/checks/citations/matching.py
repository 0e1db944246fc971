"""Marks against a list: the entries that nothing cites, and the citations that have no entry."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from refmine.checks.citations.by_name import Names
from refmine.checks.citations.marks import Form, Mark
from refmine.checks.entries import year_of
from refmine.checks.findings import Fault, Finding
from refmine.errors import worded
from refmine.reference import Reference

#: Where less of the list than this is cited, the text is missing or cites in some other way.
_LEAST_CITED = 0.15
#: Plain numbers have other uses, so a rarer way of citing must explain this much more.
_CLEARLY_MORE = 1.25
_OWN_LABEL = re.compile(r"\s*(?:\[([^\W_][\w+]{0,10})\]|\(?(\d{1,3})(?![\d,]))")
_TAXA_BEFORE, _MANY_TAXA = 1940, 6
_FORMS = ([Form.BRACKETS], [Form.RAISED], [Form.PARENTHESES], [Form.RAISED, Form.SPACED])


@dataclass
class _Reading:
    """What a text cites, if it is taken to cite in one way."""

    cited: set[int] = field(default_factory=set)
    #: The entries that sure marks cite, by which the ways are compared.
    evidence: set[int] = field(default_factory=set)
    #: For an entry that only a slightly wrong citation can mean, that citation.
    miscited: dict[int, str] = field(default_factory=dict)
    unmatched: list[tuple[Mark, str]] = field(default_factory=list)


def check_citations(
    references: Sequence[Reference], positions: Sequence[int], marks: Sequence[Mark], unit: str
) -> list[Finding] | None:
    """None if the text does not cite this list in any way that is known."""
    marks = list(_outside_the_list(marks, references, unit))
    labels = _printed_labels(references)
    best = _by_name(references, positions, marks)
    # A list with printed numbers is expected to be cited by them.
    bar = len(best.evidence) * (0.5 if labels else 2)
    labels = labels or {str(index + 1): index for index in range(len(references))}
    for forms in _FORMS:
        reading = _by_number(labels, [mark for mark in marks if mark.form in forms])
        if len(reading.evidence) > bar:
            best, bar = reading, len(reading.evidence) * _CLEARLY_MORE
    if len(best.evidence) < max(1, _LEAST_CITED * len(references)):
        return None
    uncited = [
        Finding(*_why_uncited(best.miscited.get(index)), each.text, positions[index])
        for index, each in enumerate(references)
        if index not in best.cited
    ]
    return uncited + [
        Finding(Fault.NO_ENTRY, message, mark.text, source=_source(mark, unit))
        for mark, message in best.unmatched
    ]


def _why_uncited(near_miss: str | None) -> tuple[Fault, str]:
    if near_miss:
        message = worded("the text cites it with another name or year: %(text)s", text=near_miss)
        return Fault.MISCITED, message
    return Fault.UNCITED, worded("the text never cites it")


def _printed_labels(references: Sequence[Reference]) -> dict[str, int]:
    """Each entry's index under its own number or label, if the list has those."""
    found = [_OWN_LABEL.match(reference.text) for reference in references]
    if sum(map(bool, found)) * 2 <= len(references):
        return {}
    labels: dict[str, int] = {}
    label = "0"
    for index, match in enumerate(found):
        # One that was typed in without its number follows the one before it.
        following = str(int(label) + 1) if label.isdecimal() else ""
        label = (match[1] or match[2]).lstrip("0") if match else following
        if match or label not in labels:
            labels[label] = index
    return labels


def _by_number(labels: dict[str, int], marks: list[Mark]) -> _Reading:
    reading = _Reading()
    highest = max((int(label) for label in labels if label.isdecimal()), default=0)
    for mark in marks:
        numbers = [int(key) for key in mark.keys if key.isdecimal()]
        is_plain = mark.form != Form.BRACKETS
        if is_plain and max(numbers) > highest + max(3, highest // 5):
            continue
        if bool(numbers) != bool(highest):
            continue
        found = {labels[key] for key in mark.keys if key in labels}
        reading.cited |= found
        if mark.is_sure:
            reading.evidence |= found
            if lacking := [key for key in mark.keys if key not in labels]:
                message = worded("the list has no entry %(numbers)s", numbers=", ".join(lacking))
                reading.unmatched.append((mark, message))
    return reading


def _by_name(
    references: Sequence[Reference], positions: Sequence[int], marks: list[Mark]
) -> _Reading:
    reading, names = _Reading(), Names(references)
    for mark, key in _without_taxa(_match_names(names, marks, reading), references):
        # In `Vega, in Reading Rooms (2019)`, the name is not next to its year.
        if mark.around and (near := set(names.named_near(mark, key)) - reading.evidence):
            reading.cited |= near
            continue
        message = worded("the list has no entry for this citation")
        like = names.misspelt(mark, key) or names.namesakes(mark)
        if len(like) == 1 and like[0] not in reading.cited:
            reading.miscited.setdefault(like[0], mark.text)
            message = worded(
                "the list has no such entry, but number %(position)s is like it",
                position=str(positions[like[0]]),
            )
        reading.unmatched.append((mark, message))
    return reading


def _match_names(names: Names, marks: list[Mark], reading: _Reading) -> list[tuple[Mark, str]]:
    """Note what the marks cite. Returns those that are citations and match nothing."""
    unmatched, bare_matches = [], 0
    for mark, key in ((each, key) for each in marks for key in each.keys):
        if mark.form == Form.LAW:
            reading.cited.update(names.laws.get(key, ()))
        elif mark.form == Form.YEAR:
            reading.cited.update(names.named_near(mark, key))
        elif mark.form == Form.AUTHOR_YEAR:
            found = names.cited_by(mark, key)
            reading.cited.update(found)
            reading.evidence.update(found if mark.is_sure else ())
            bare_matches += bool(found) and not mark.is_sure
            unmatched += [] if found else [(mark, key)]
    # `Vega 2019`, outside any brackets, is taken for a citation in a text that mostly means one.
    cites_bare = bare_matches >= 4 * max(1, sum(not mark.is_sure for mark, _key in unmatched))
    return [(mark, key) for mark, key in unmatched if mark.is_sure or cites_bare]


def _without_taxa(
    unmatched: list[tuple[Mark, str]], references: Sequence[Reference]
) -> list[tuple[Mark, str]]:
    """Many names older than the whole list are those of species, such as `Linnaeus, 1766`."""
    oldest = min((year_of(each.csl or {}) or _TAXA_BEFORE for each in references), default=0)
    rest = [(mark, key) for mark, key in unmatched if key >= str(min(oldest, _TAXA_BEFORE))]
    return rest if len(unmatched) - len(rest) >= _MANY_TAXA else unmatched


def _outside_the_list(
    marks: Sequence[Mark], references: Sequence[Reference], unit: str
) -> Iterator[Mark]:
    """An entry's own number, or its own author and year, is no citation."""
    boxes: dict[int, list[dict[str, float]]] = defaultdict(list)
    whole: set[int] = set()
    for source in (reference.source or {} for reference in references):
        for box in source.get("boxes", ()):
            boxes[box["page"]].append(box)
        if unit != "page" and unit in source:
            whole.update(range(source[unit], source.get(f"last_{unit}", source[unit]) + 1))
    for mark in marks:
        on_page = boxes.get(mark.place, ()) if mark.box else ()
        if mark.place not in whole and not any(_holds(box, mark) for box in on_page):
            yield mark


def _holds(box: dict[str, float], mark: Mark) -> bool:
    left, top, right, bottom = mark.box or (0, 0, 0, 0)
    return (
        0 <= (left + right) / 2 - box["x"] <= box["width"]
        and 0 <= (top + bottom) / 2 - box["y"] <= box["height"]
    )


def _source(mark: Mark, unit: str) -> dict[str, Any]:
    if not mark.box:
        return {unit: mark.place}
    left, top, right, bottom = mark.box
    size = {"width": round(right - left, 1), "height": round(bottom - top, 1)}
    return {unit: mark.place, "boxes": [{"page": mark.place, "x": left, "y": top, **size}]}
