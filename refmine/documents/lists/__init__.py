"""Finding the lists of references among a document's lines, and cutting them into entries.

A list starts at a heading, runs on through subheadings, and ends at an annex, notes, an article's
history, a biography, or where the entries stop reading as references. A table of contents is not
one. With no heading, any run of at least three clear references is a list.

Numbers that count up, keys such as `[Mor01]` and bullets start entries. Otherwise each line break
is scored by its wording, and the weights of the layout are fitted to those scores. Where a break is
still in doubt, the segmenter reads its two sides apart and together, and the more confident reading
counts. A hyphen at a line's end stays if the document spells the word so elsewhere, or if a capital
or a figure follows it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from refmine.documents.lines import Entry, Line
from refmine.documents.lists import wording
from refmine.documents.lists.entries import Cutter
from refmine.documents.lists.finding import entries_of_bare_list, find_entries, has_list_heading
from refmine.doubts import Doubt
from refmine.segmenters import Segmenter


class Findings(NamedTuple):
    entries: list[Entry]
    doubts: list[Doubt]
    #: Whether the entries are a list of references, and not endnotes or a few stray lines.
    is_list: bool


def find_list(
    lines: list[Line], source: str, unit: str, segmenter: Segmenter | None = None
) -> Findings:
    """The references among a document's lines. `unit` is what the lines' `place` counts."""
    entries = entries_in(lines, segmenter, or_all=False)
    return Findings(entries, [], bool(entries) and has_list_heading(lines))


def cut_into_entries(lines: Sequence[Line], document: Sequence[Line] = ()) -> list[Entry]:
    """The entries of a stretch that is known to be references. No line of it is left out.

    The spelling of the whole `document` tells a real hyphen from a typesetter's.
    """
    return Cutter(document or lines, None).cut(lines)


def entries_in(lines: list[Line], segmenter: Segmenter | None, *, or_all: bool) -> list[Entry]:
    """A document's references.

    With `or_all`, a text that has no heading for them is all kept, unless the rest is prose.
    """
    cutter = Cutter(lines, segmenter)
    is_typed = bool(lines) and not lines[0].size
    if is_typed and (entries := entries_of_bare_list(lines, cutter)) is not None:
        return entries
    entries = find_entries(lines, cutter)
    if or_all and not (entries and (has_list_heading(lines) or _rest_is_prose(lines, entries))):
        return cutter.cut(lines)
    return entries


def _rest_is_prose(lines: list[Line], entries: list[Entry]) -> bool:
    taken = {line.place for entry in entries for line in entry.lines}
    rest = " ".join(line.text for line in lines if line.place not in taken)
    return len(rest) > 300 and wording.lower_case_share(rest) > 0.6
