"""Finding the lists of references among a document's lines, and cutting them into entries.

A learned finder gives each line's role and the places where an entry runs into the next. Where it
is unsure of a break, the segmenter has a say. Rules deal with what is defined: line numbers, the
list's own numbers, LaTeX's back-references, and how broken words are joined.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from refmine.documents.lines import Entry, Line, Markup
from refmine.documents.lists import checks, choosing
from refmine.documents.lists.cutting import seams
from refmine.documents.lists.entries import entries_of
from refmine.documents.lists.finder import load_finder
from refmine.documents.lists.headings import opens_list
from refmine.documents.lists.line_numbers import without_line_numbers
from refmine.doubts import Doubt
from refmine.segmenters import Segmenter

_FEWEST_UNHEADED = 5


class Findings(NamedTuple):
    entries: list[Entry]
    doubts: list[Doubt]
    #: Whether the entries are a list of references, and not endnotes or a few stray lines.
    is_list: bool


def find_list(
    lines: list[Line],
    source: str,
    unit: str,
    segmenter: Segmenter | None = None,
    *,
    or_all: bool = False,
) -> Findings:
    """The references among a document's lines. `unit` is what the lines' `place` counts.

    With `or_all`, a text in which no list stands out is taken to be one.
    """
    lines, finder = without_line_numbers(lines), load_finder()
    chances = finder.roles(lines)
    choice = choosing.choose(lines, chances, segmenter)
    if or_all and not choice.groups:
        choice = choosing.take_all(lines, chances, segmenter)
    found = entries_of(choice, seams(choice, lines, finder, segmenter), lines, lines)
    entries = [each.entry for each in found]
    is_list = len(entries) >= _FEWEST_UNHEADED or (
        bool(entries) and any(opens_list(line.text) for line in lines)
    )
    doubts = checks.doubts(found, lines, chances, choice.risks, source, unit)
    return Findings(entries, doubts, is_list)


def cut_into_entries(lines: Sequence[Line], document: Sequence[Line] = ()) -> list[Entry]:
    """The entries of a stretch that is known to be references. No line of it is left out.

    The spelling of the whole `document` tells a real hyphen from a typesetter's.
    """
    if not (lines := without_line_numbers(list(lines))):
        return []
    finder = load_finder()
    # A heading tells the finder what the caller knows.
    heading = replace(lines[0], text="References", is_bold=True, markup=Markup.NONE)
    choice = choosing.take_all(lines, finder.roles([heading, *lines])[1:], None)
    found = entries_of(choice, seams(choice, lines, finder, None), lines, document or lines)
    return [each.entry for each in found]
