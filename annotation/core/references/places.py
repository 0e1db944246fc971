"""One number that sorts entries by document, then by their order in it.

Its bits are the document's id, the reference's index in the file, and room for
entries that people add. Lists page by it and the search index is keyed by it, so neither ever
sorts or skips rows.
"""

import itertools
from collections.abc import Collection

_PART_BITS = 10
_INDEX_BITS = 22

MAX_DOCUMENT_ID = 2 ** (63 - _INDEX_BITS - _PART_BITS) - 2
PLACES_A_DOCUMENT = 2 ** (_INDEX_BITS + _PART_BITS)
MAX_DOCUMENT_SIZE = 4_000_000


def place_of(document_id: int, index: int) -> int:
    return ((document_id << _INDEX_BITS) + index) << _PART_BITS


def document_range(document_id: int) -> tuple[int, int]:
    """The first and last places that a document's entries can have."""
    return place_of(document_id, 0), place_of(document_id + 1, 0) - 1


def spread(document_id: int, count: int, taken: Collection[int]) -> list[int]:
    """The places for a whole list that is ordered anew. None of them is among those taken."""
    starts = (place_of(document_id, index) for index in range(count))
    return [next(each for each in itertools.count(start) if each not in taken) for start in starts]


def document_of(place: int) -> int:
    return place >> (_INDEX_BITS + _PART_BITS)


def index_of(place: int) -> int:
    """The index in its file of the reference that was imported at this place."""
    return place % PLACES_A_DOCUMENT >> _PART_BITS
