"""Footnotes and endnotes: telling them from the body, and finding the citations in their prose.

Notes are found by their labels, which count on and answer marks in the body, and by where and how
they are printed. A small network then marks where each citation begins and ends.
"""

from refmine.documents.lines import Entry, Line
from refmine.documents.notes.citations import citations_in
from refmine.documents.notes.endnotes import find_endnotes
from refmine.documents.notes.footnotes import find_footnotes
from refmine.documents.notes.note import Note, Parted, without

__all__ = ["citations_apart", "part_notes"]


def part_notes(lines: list[Line], *, boldly: bool = False) -> Parted:
    """The body and the notes.

    Only what cannot be a list of references is taken for notes, unless `boldly`, which is for a
    document that is known to have no list.
    """
    body = [line for line in lines if not line.note]
    feet = find_footnotes(body, boldly=boldly) if body and body[0].size else []
    body = without(body, feet)
    ends = find_endnotes(body)
    return Parted(without(body, ends), _apart(lines) + [each.note() for each in (*feet, *ends)])


def citations_apart(lines: list[Line]) -> list[Entry]:
    """The citations of the notes that the file itself keeps outside its body."""
    return citations_in(_apart(lines), lines)


def _apart(lines: list[Line]) -> list[Note]:
    return [Note(line.note, [line]) for line in lines if line.note]
