"""Where a document's references are taken from: its list, its notes, or both."""

from typing import NamedTuple

from refmine.documents.lines import Entry, Line
from refmine.documents.lists import Findings, find_list
from refmine.documents.notes import part_notes
from refmine.documents.notes.citations import citations_in
from refmine.documents.notes.doubts import gaps, is_full, lacking_from_list
from refmine.documents.notes.note import Note
from refmine.doubts import Doubt
from refmine.inputs.choices import Notes
from refmine.segmenters import Segmenter


class Found(NamedTuple):
    entries: list[Entry]
    doubts: list[Doubt]
    has_notes: bool


class Finding:
    """The search of one document. `unit` is what its lines' `place` counts."""

    def __init__(self, source: str, unit: str, segmenter: Segmenter | None) -> None:
        self._source, self._unit, self._segmenter = source, unit, segmenter
        self._last: tuple[list[Line], list[Note], Findings] | None = None

    def references(self, lines: list[Line], choice: str) -> Found:
        """`choice` says when the notes are read."""
        notes, (entries, doubts, is_list) = self._list(lines)
        if choice == Notes.NEVER:
            return Found(entries, doubts, bool(notes))
        if not is_list and (instead := self._without_list(lines, entries)):
            return instead
        citations = citations_in(notes, lines)
        if choice == Notes.ALWAYS:
            missed = gaps(notes, self._source, self._unit)
            return Found(entries + citations, [*doubts, *missed], bool(notes))
        lacking = lacking_from_list(citations, entries, self._source, self._unit)
        return Found(entries, [*doubts, *lacking], bool(notes))

    def list_pages(self, lines: list[Line]) -> set[int]:
        _, findings = self._list(lines)
        return {
            line.place for entry in findings.entries for line in entry.lines if findings.is_list
        }

    def _list(self, lines: list[Line]) -> tuple[list[Note], Findings]:
        """The finder does not see the notes, so it cannot take them for a list."""
        if not self._last or self._last[0] is not lines:
            body, notes = part_notes(lines)
            self._last = lines, notes, find_list(body, self._source, self._unit, self._segmenter)
        return self._last[1:]

    def _without_list(self, lines: list[Line], strays: list[Entry]) -> Found | None:
        """The notes' citations, unless more references stand loose in the body."""
        body, notes = part_notes(lines, boldly=True)
        citations = citations_in(notes, lines)
        in_body = {(line.place, line.text) for line in body}
        loose = sum((entry.lines[0].place, entry.lines[0].text) in in_body for entry in strays)
        if not citations or loose > sum(map(is_full, citations)):
            return None
        return Found(citations, list(gaps(notes, self._source, self._unit)), has_notes=True)
