"""Where a document's references are taken from: its list, its notes, or both."""

from functools import cached_property
from typing import NamedTuple

from refmine.documents.lines import Entry, Line
from refmine.documents.lists import find_list
from refmine.documents.lists.headings import opens_list
from refmine.documents.notes import part_notes
from refmine.documents.notes.citations import citations_in
from refmine.documents.notes.doubts import gaps, lacking_from, lacking_in_list, passed_over
from refmine.doubts import Doubt
from refmine.inputs.choices import Notes
from refmine.segmenters import Segmenter

# In lines: how far above an entry its list's heading may stand.
_HEADING_REACH = 15
# The share of the lines from its first entry to its last that a list fills, and footnotes do not.
_UNBROKEN = 0.7


class Found(NamedTuple):
    entries: list[Entry]
    doubts: list[Doubt]
    has_notes: bool


class Finding:
    """The search of one document. `unit` is what its lines' `place` counts."""

    def __init__(self, source: str, unit: str, segmenter: Segmenter | None) -> None:
        self._source, self._unit, self._segmenter = source, unit, segmenter
        self._last: _Search | None = None

    def references(self, lines: list[Line], choice: str) -> Found:
        """`choice` says when the notes are read."""
        search, place = self._search(lines), (self._source, self._unit)
        entries, doubts, _ = search.findings
        if choice == Notes.NEVER:
            return Found(entries, doubts, bool(search.notes))
        if search.notes_instead and (choice == Notes.AUTO or not search.loose):
            return search.notes_instead
        citations = citations_in(search.notes, lines)
        if choice == Notes.ALWAYS:
            entries, more = entries + citations, gaps(search.notes, *place)
        else:
            more = lacking_in_list(citations, entries, *place)
        return Found(entries, [*doubts, *more], bool(search.notes))

    def list_pages(self, lines: list[Line]) -> set[int]:
        """Empty where the document has no list."""
        search = self._search(lines)
        if not search.findings.is_list or search.notes_instead:
            return set()
        return {line.place for entry in search.findings.entries for line in entry.lines}

    def _search(self, lines: list[Line]) -> "_Search":
        """A scan's lines are searched while it is read, and often do not change after that."""
        if not self._last or self._last.lines is not lines:
            self._last = _Search(lines, self._source, self._unit, self._segmenter)
        return self._last


class _Search:
    def __init__(
        self, lines: list[Line], source: str, unit: str, segmenter: Segmenter | None
    ) -> None:
        self.lines, self._place = lines, (source, unit)
        # The finder does not see the notes, so it cannot take them for a list.
        self._body, self.notes = part_notes(lines)
        self.findings = find_list(self._body, source, unit, segmenter)
        #: The finder's entries that are in no note.
        self.loose = self.findings.entries

    @cached_property
    def notes_instead(self) -> Found | None:
        """The notes' citations, unless the document has a list.

        References under no heading may be a publisher's other titles. They are the list only if
        they far outnumber the works that the notes cite in full and they lack.
        """
        rows = {(line.place, line.text): row for row, line in enumerate(self._body)}
        keys = ((line.place, line.text) for entry in self.findings.entries for line in entry.lines)
        taken = sorted({rows[key] for key in keys if key in rows})
        if self.findings.is_list and (not taken or self._is_headed(taken)):
            return None
        notes = self.notes
        if not self.findings.is_list or len(taken) < _UNBROKEN * (taken[-1] - taken[0]):
            body, notes = part_notes(self.lines, boldly=True)
            in_notes = rows.keys() - {(line.place, line.text) for line in body}
            self.loose = [
                entry
                for entry in self.loose
                if (entry.lines[0].place, entry.lines[0].text) not in in_notes
            ]
        citations = citations_in(notes, self.lines)
        if not citations or len(self.loose) > 2 * len(lacking_from(citations, self.loose)):
            return None
        doubts = [*gaps(notes, *self._place), *passed_over(self.loose, *self._place)]
        return Found(citations, doubts, has_notes=True)

    def _is_headed(self, taken: list[int]) -> bool:
        above = {row - back for row in taken for back in range(1, min(_HEADING_REACH, row) + 1)}
        return any(opens_list(self._body[row].text) for row in above - set(taken))
