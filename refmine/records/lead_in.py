"""Which earlier references a part of a list needs, so that it can be parsed apart from the rest."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from refmine.records.cleaning import fold
from refmine.records.earlier import REACH
from refmine.records.people import may_repeat_authors
from refmine.records.pointers import Pointer, pointer_in
from refmine.reference import Reference


class LeadIn:
    """It reads only texts, so it takes every reference that a later one may mean."""

    def __init__(self) -> None:
        self._count = 0
        self._recent: deque[Reference] = deque(maxlen=REACH)
        #: Where the last run of ditto dashes and `Ibid.` began, however long ago.
        self._anchor: tuple[int, Reference] | None = None

    def extend(self, references: Sequence[Reference]) -> None:
        for offset in reversed(range(len(references))):
            if not _leans_on_previous(references[offset], pointer_in(references[offset])):
                self._anchor = self._count + offset + 1, references[offset]
                break
        self._count += len(references)
        self._recent.extend(references)

    def needed_by(self, references: Sequence[Reference]) -> list[Reference]:
        pointers = list(filter(None, map(pointer_in, references))) if self._recent else []
        if not pointers and not may_repeat_authors(references[0].text):
            return []
        wanted = {pointer for pointer in pointers if pointer.words or pointer.note}
        needed: list[tuple[int, Reference]] = []
        # The last one is always taken: positions count on from it.
        is_leant_on = True
        for position, reference in zip(
            range(self._count, 0, -1), reversed(self._recent), strict=False
        ):
            if not is_leant_on and not wanted:
                break
            if is_leant_on or _may_be_meant(reference, wanted):
                needed.append((position, reference))
                pointer = pointer_in(reference)
                is_leant_on = _leans_on_previous(reference, pointer)
                wanted |= {pointer} if pointer and (pointer.words or pointer.note) else set()
        if is_leant_on and self._anchor and self._anchor[0] <= self._count - REACH:
            needed.append(self._anchor)
        return [
            reference if reference.source else replace(reference, source={"position": position})
            for position, reference in reversed(needed)
        ]


def _leans_on_previous(reference: Reference, pointer: Pointer | None) -> bool:
    return may_repeat_authors(reference.text) or bool(pointer and not pointer.words)


def _may_be_meant(reference: Reference, pointers: set[Pointer]) -> bool:
    if may_repeat_authors(reference.text):
        return True
    holds, note = fold(reference.text).__contains__, (reference.source or {}).get("note")
    return any(all(map(holds, p.words)) if p.words else p.note == note for p in pointers)
