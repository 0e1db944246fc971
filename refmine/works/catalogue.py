"""Records that a user brings, arranged so that a reference's few candidates are found at once."""

import json
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from tempfile import SpooledTemporaryFile

import numpy as np

from refmine.reference import CslItem, Reference
from refmine.works.keys import KINDS, keys_of, probes_of
from refmine.works.profiles import profile, profile_of

#: A key that more records share says too little.
MOST_SHARING = 60
_MOST_CANDIDATES = 8
_SPOOL_BYTES = 32 * 2**20


class Catalogue:
    """Only the keys stay in memory; the records of a large one wait in a temporary file."""

    name = "catalogue"

    def __init__(self, items: Iterable[CslItem]) -> None:
        self._file = SpooledTemporaryFile(_SPOOL_BYTES)  # noqa: SIM115
        self._ends, keys = array("q", [0]), array("i")
        for item in items:
            self._ends.append(self._ends[-1] + self._file.write(json.dumps(item).encode()))
            keys.extend(keys_of(profile_of(item)))
        order = np.argsort(keys, kind="stable")
        self._keys, self._records = np.asarray(keys)[order], (order // KINDS).astype(np.int32)

    def __len__(self) -> int:
        return len(self._ends) - 1

    def close(self) -> None:
        self._file.close()

    def candidates(self, reference: Reference) -> list[CslItem]:
        probes = np.fromiter(probes_of(profile(reference), reference.text), np.int32)
        starts, ends = (
            self._keys.searchsorted(probes, side).tolist() for side in ("left", "right")
        )
        shared = (
            self._records[start : min(end, start + MOST_SHARING + 1)].tolist()
            for start, end in zip(starts, ends, strict=True)
            if start < end
        )
        return [self._item(number) for number in likeliest(shared)]

    def _item(self, number: int) -> CslItem:
        self._file.seek(self._ends[number])
        item: CslItem = json.loads(self._file.read(self._ends[number + 1] - self._ends[number]))
        return item


def likeliest(sharing: Iterable[Sequence[int]]) -> list[int]:
    """From the records that have each of a reference's keys. Rare keys count for more."""
    votes: Counter[int] = Counter()
    for numbers in sharing:
        if len(numbers) <= MOST_SHARING:
            votes.update(dict.fromkeys(numbers, 10 + MOST_SHARING // len(numbers)))
    return sorted(votes, key=lambda number: (-votes[number], number))[:_MOST_CANDIDATES]
