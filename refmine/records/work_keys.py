"""Which work a reference cites, so that no model is scored on a work that it was taught."""

import hashlib
from collections.abc import Iterable, Iterator

from refmine.folding import fold
from refmine.reference import Label, Reference

#: Sources shorten long titles and drop subtitles, so only the start of a title counts.
_KEY_LENGTH = 40


def work_key(title: str) -> str:
    """A hash of a title, blind to case, accents, spaces and punctuation.

    Stored splits depend on it: it must never change.
    """
    return _digest(fold(title)[:_KEY_LENGTH])


def work_of(reference: Reference) -> str:
    """The work that a reference names, or else the key of its title, or else of its text."""
    return reference.work or _own_key(reference)


def without_titles_in(
    references: Iterable[Reference], others: Iterable[Reference]
) -> Iterator[Reference]:
    """The references whose title, or work, is not that of any of the others."""
    seen = {key for other in others for key in _keys(other)}
    return (reference for reference in references if seen.isdisjoint(_keys(reference)))


def _own_key(reference: Reference) -> str:
    title = reference.value(Label.TITLE)
    return work_key(title) if title else _digest(fold(reference.text))


def _digest(letters: str) -> str:
    return hashlib.sha256(letters.encode()).hexdigest()[:16]


def _keys(reference: Reference) -> set[str]:
    return {_own_key(reference), work_of(reference)}
