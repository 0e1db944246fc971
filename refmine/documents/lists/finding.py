"""Telling the lists of references from the rest of a document."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, dropwhile, groupby, pairwise
from statistics import median

from refmine.documents.lines import Entry, Line
from refmine.documents.lists import wording
from refmine.documents.lists.entries import Cutter, wholeness
from refmine.documents.lists.layout import tight_drop
from refmine.documents.lists.sections import Role, Section, sections_of

# A list has ended when this many characters go by without a line that could start a reference.
_LONGEST_SILENCE = 2_000
_FEWEST_UNHEADED = 3
_FOOTNOTE = re.compile(r"\d{1,3} ?[^\W\d]|[*†‡¹²³]")


def find_entries(lines: list[Line], cutter: Cutter) -> list[Entry]:
    """The references under each heading that announces some or, failing that, wherever they run."""
    sections = list(sections_of(lines))
    found: list[Entry] = []
    is_open = False
    for role, section in sections:
        is_open = role is Role.OPENS or (is_open and role is not Role.CLOSES)
        if is_open and section:
            entries, is_whole = _headed(section, cutter, is_sure=role is Role.OPENS)
            if role is not Role.INTERRUPTS or _is_convincing(entries):
                found += entries
            is_open = is_whole or len(section) < (12 if role is Role.INTERRUPTS else 3)
    if len(found) < 2 * _FEWEST_UNHEADED:
        unheaded = [entry for part in sections for entry in _unheaded(part.lines, cutter)]
        if len(unheaded) > 3 * len(found):
            return unheaded
    return found


def entries_of_bare_list(lines: list[Line], cutter: Cutter) -> list[Entry] | None:
    """Every entry of a text that is a list and nothing else; None for any other text.

    What someone gives as a list is all kept, even entries that look like no reference.
    """
    sections = [section for section in sections_of(lines) if section.lines]
    has_title = len(sections) > 1 and sections[1].role is Role.OPENS and _is_title(sections[0])
    found: list[Entry] = []
    is_open = True
    for role, section in sections[has_title:]:
        if role is not Role.OTHER:
            is_open = role is Role.OPENS or (role is Role.CLOSES and not found and is_open)
        if not is_open:
            if role is Role.INTERRUPTS and list(_run_starts(section)):
                return None
            continue
        entries = cutter.cut(section) if _reach(section) == len(section) else []
        odd = [entry for entry in entries if wording.reference_odds(entry.text) < -1]
        is_only_list = role is Role.OPENS and len(sections) == 1
        if (
            not entries
            or _holds_prose(odd)
            or (_size(odd) > 0.4 * _size(entries) and not is_only_list)
        ):
            return None
        found += entries
    return found


def has_list_heading(lines: list[Line]) -> bool:
    return any(section.role is Role.OPENS for section in sections_of(lines))


def _is_title(section: Section) -> bool:
    lines = section.lines
    return (
        len(lines) < 4
        and _size(lines) < 300
        and not any(_could_start(lines, i) for i in range(len(lines)))
    )


def _holds_prose(entries: list[Entry]) -> bool:
    return any(
        len(entry.text) > 100 and wording.reference_odds(entry.text) < -3.5 for entry in entries
    )


def _size(parts: Sequence[Line] | Sequence[Entry]) -> int:
    return sum(len(part.text) for part in parts)


def _is_convincing(entries: list[Entry]) -> bool:
    return sum(wording.reference_odds(entry.text) > 2 for entry in entries) >= _FEWEST_UNHEADED


def _headed(lines: list[Line], cutter: Cutter, *, is_sure: bool) -> tuple[list[Entry], bool]:
    """The references that open a section, and whether they fill it."""
    end = _reach(lines)
    entries = cutter.cut(_without_asides(lines[:end]))
    odds = _reference_odds(entries, cutter)
    count = _best_prefix(odds)
    if not is_sure and sum(value > 1 for value in odds[:count]) < max(0.5 * count, 1):
        return [], False
    is_whole = end == len(lines) and len(entries) - count < 3
    if len(entries) - count > 2:
        # What followed the list has blurred its layout.
        entries = cutter.cut([line for entry in entries[:count] for line in entry.lines])
        odds, count = _reference_odds(entries, cutter), len(entries)
    start = _best_prefix([-value for value in odds[:count]])
    start = start if start > 2 else 0
    return _kept(entries[start:count], odds[start:]), is_whole


def _unheaded(lines: list[Line], cutter: Cutter) -> Iterator[Entry]:
    for start, end in pairwise([*_run_starts(lines), len(lines)]):
        entries, _ = _headed(lines[start:end], cutter, is_sure=False)
        if _is_convincing(entries):
            # A sentence that cites someone may have started the stretch.
            yield from dropwhile(lambda entry: wording.reference_odds(entry.text) <= 1, entries)


def _run_starts(lines: list[Line]) -> Iterator[int]:
    """The first line of each stretch in which references keep starting."""
    start, count, silence = 0, 0, 0
    for index, line in enumerate(lines):
        if _could_start(lines, index):
            if not count or silence > _LONGEST_SILENCE / 3:
                start, count = index, 0
            count, silence = count + 1, 0
            if count == _FEWEST_UNHEADED:
                yield start
        silence += min(len(line.text), 500)


def _reach(lines: list[Line]) -> int:
    """How many lines a list that starts at the first could fill."""
    silence = 0
    for index, line in enumerate(lines):
        if wording.YEAR.search(line.text) or _could_start(lines, index):
            silence = 0
        elif (silence := silence + min(len(line.text), 500)) > _LONGEST_SILENCE:
            return index
    return len(lines)


def _could_start(lines: list[Line], index: int) -> bool:
    if wording.opening_odds(wording.unlabelled(lines[index].text)) < 0.5:
        return False
    text = lines[index].text
    for line in lines[index + 1 : index + 5]:
        text += f" {line.text[:150]}" if len(text) < 200 else ""
    return wording.reference_odds(text) >= 1


def _without_asides(lines: list[Line]) -> list[Line]:
    """Leave out footnotes, captions and boxes: text in another size that stands apart."""
    if not lines or not lines[0].size:
        return lines
    size, tight = median(line.size for line in lines[:15]), tight_drop(lines)
    kept: list[Line] = []
    for (is_odd, _), group in groupby(
        lines, lambda line: (abs(line.size / size - 1) > 0.07, line.column)
    ):
        run = list(group)
        if is_odd and (run[0].drop is None or run[0].drop > tight + 0.4):
            is_footnote = run[0].size < size and _FOOTNOTE.match(run[0].text)
            is_numbered = wording.LABEL.match(lines[0].text)
            if is_footnote and not (is_numbered and _counts_on(kept[-12:], run[0])):
                continue
            if not any(_could_start(run, index) for index in range(len(run))):
                continue
        kept += run
    return kept


def _counts_on(before: list[Line], line: Line) -> bool:
    numbers = [
        int(number[0]) for each in (*before, line) if (number := re.match(r"\d{1,4}", each.text))
    ]
    return line.text[0].isdecimal() and numbers[-1] - 1 in numbers


def _reference_odds(entries: Sequence[Entry], cutter: Cutter) -> list[float]:
    odds = [wording.reference_odds(entry.text) for entry in entries]
    doubts = [index for index, value in enumerate(odds) if -2.5 < value < 1.5]
    for index, read in zip(doubts, cutter.segment([entries[i].text for i in doubts]), strict=True):
        odds[index] += 3 * wholeness(read) - 0.75
    if (
        sum(bool(wording.LABEL.match(entry.text)) for entry in entries[:10])
        > min(len(entries), 10) / 2
    ):
        odds = [
            value + (1.5 if wording.LABEL.match(entry.text) else -2.0)
            for value, entry in zip(odds, entries, strict=True)
        ]
    return odds


def _best_prefix(odds: list[float]) -> int:
    totals = list(accumulate((max(min(value, 3.0), -3.0) for value in odds), initial=0.0))
    return totals.index(max(totals))


def _kept(entries: Sequence[Entry], odds: list[float]) -> list[Entry]:
    """Inside a list, only subheadings and plain prose are left out."""
    return [
        entry
        for entry, value in zip(entries, odds, strict=False)
        if value > -3
        and (value > -1 or len(entry.text) > 50 or re.search(r"\d|www|http", entry.text))
    ]
