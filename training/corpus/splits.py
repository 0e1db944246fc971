"""Splits by work: a reference's side depends only on the work that it cites."""

import hashlib
from collections.abc import Iterable
from enum import StrEnum

from refmine.records.work_keys import work_key, work_of
from refmine.reference import CslItem, Reference
from training.corpus.printable import printable


class Split(StrEnum):
    TRAIN = "train"
    VALIDATION = "validation"
    TEST = "test"


def split_of(reference: Reference) -> Split:
    """Eight works in ten are for training, one for validation and one for testing."""
    return _split_of_work(work_of(reference))


def split_of_record(record: CslItem) -> Split:
    """The side on which every rendering of this record falls."""
    return _split_of_work(work_key(printable({"title": record.get("title")}).get("title", "")))


def split(references: Iterable[Reference]) -> dict[Split, list[Reference]]:
    sides: dict[Split, list[Reference]] = {side: [] for side in Split}
    for reference in references:
        sides[split_of(reference)].append(reference)
    return sides


def _split_of_work(work: str) -> Split:
    # Stored datasets depend on this hash and these shares: they must never change.
    tenth = int.from_bytes(hashlib.sha256(work.encode()).digest()[:8]) % 10
    return {0: Split.TEST, 1: Split.VALIDATION}.get(tenth, Split.TRAIN)
