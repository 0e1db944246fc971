"""The citations in notes, each with the lines or parts of lines that it is printed on."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from refmine.documents.lines import Entry, Line, part_of
from refmine.documents.lists.joining import Joiner
from refmine.documents.notes.note import Note
from refmine.documents.notes.tagger import shipped_tagger

_LETTER = re.compile(r"[^\W_]")
_WORD = re.compile(r"[^\W\d_]{2}(?<!pp)(?<!ff)|\w\. ?\w\. ?\w")
# A year or a page, an address, an undated imprint, or a word that points back.
_ANCHOR = re.compile(
    r"\d|www\.|http|\b(?:[ií]b[ií]d|[ií]d(?:em)?\b|ib\.|ivi\b|eb(?:en)?d|cit(?:\b|[ée])|supra"
    r"|a\. ?a\. ?o|[so][./] ?[dfj]\b|n\.d\.)",
    re.IGNORECASE,
)
_PARTED = re.compile(r"\w[,:.] \W?\w")
_LONGEST_SHORT_FORM = 160
_BRACKETS = {")": "(", "]": "["}


def citations_in(notes: Sequence[Note], document: Sequence[Line]) -> list[Entry]:
    """The `document`'s spelling tells a real hyphen from a typesetter's."""
    joiner = Joiner(document)
    entries: list[Entry] = []
    for label, lines in notes:
        if lines:
            entries += _entries(joiner.join(lines), [replace(line, note=label) for line in lines])
    return entries


def _entries(text: str, lines: Sequence[Line]) -> Iterator[Entry]:
    # Joining adds and takes spaces and hyphens only, so letters and figures pair off.
    joined = [match.start() for match in _LETTER.finditer(text)]
    printed = [
        (row, match.start())
        for row, line in enumerate(lines)
        for match in _LETTER.finditer(line.text)
    ]
    for start, end in shipped_tagger().stretches(text):
        if _names_a_work(citation := _trimmed(text[start:end])):
            letters = printed[bisect_left(joined, start) : bisect_left(joined, end)]
            parts = [
                _whole_words(lines[row], [offset for _, offset in group])
                for row, group in groupby(letters, lambda letter: letter[0])
            ]
            yield Entry(citation, parts)


def _names_a_work(text: str) -> bool:
    """A stray word, a bare page or a sentence with no figure in it does not."""
    if not _WORD.search(text):
        return False
    is_name_and_title = (
        text[0].isupper() and len(text) < _LONGEST_SHORT_FORM and _PARTED.search(text)
    )
    return bool(_ANCHOR.search(text) or is_name_and_title)


def _trimmed(text: str) -> str:
    """Without what parts it from the next citation, or closes a bracket that it did not open."""
    text = text.strip(" ,;:")
    bare = text.removesuffix(".")
    if bare[-1:] in _BRACKETS and bare.count(bare[-1]) > bare.count(_BRACKETS[bare[-1]]):
        return bare[:-1].rstrip(" ,;:")
    return text


def _whole_words(line: Line, offsets: list[int]) -> Line:
    start, end = line.text.rfind(" ", 0, offsets[0]) + 1, line.text.find(" ", offsets[-1])
    return part_of(line, start, len(line.text) if end < 0 else end)
