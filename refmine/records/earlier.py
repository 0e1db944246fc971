"""A list's earlier references, in which a citation that points back finds its work."""

from collections import deque
from collections.abc import Iterator
from copy import deepcopy
from functools import cached_property

from refmine.records.cleaning import fold
from refmine.records.people import may_repeat_authors
from refmine.records.pointers import Pointer, words_of
from refmine.reference import CslItem, Reference

#: How many references back a work is looked for.
REACH = 1000


class Cited:
    """A reference that describes its work in full."""

    def __init__(self, reference: Reference, position: int) -> None:
        self.reference, self.position = reference, position
        #: Searched first, which rules out most works without reading their words.
        self.letters = fold(reference.text)
        if may_repeat_authors(reference.text):
            self.letters += " ".join(self.surnames)

    @cached_property
    def surnames(self) -> set[str]:
        return words_of(" ".join(n.get("family") or n.get("literal", "") for n in self._people))

    @cached_property
    def title(self) -> set[str]:
        return words_of(self._item.get("title", ""))

    @cached_property
    def words(self) -> set[str]:
        names = [part for name in self._people for part in name.values()]
        dates = (self._item.get(date, {}).get("date-parts", ()) for date in _DATES)
        years = [str(parts[0]) for date in dates for parts in date]
        return self.title | words_of(" ".join(names + years))

    @property
    def _item(self) -> CslItem:
        return self.reference.csl or {}

    @property
    def _people(self) -> list[dict[str, str]]:
        return self._item.get("author") or self._item.get("editor") or []


_DATES = ("issued", "original-date")


class Earlier:
    def __init__(self) -> None:
        #: The last reference, with its record.
        self.previous: Reference | None = None
        self._position = 0
        self._last_work: tuple[Reference, int] | None = None
        self._works: deque[tuple[Reference, int]] = deque(maxlen=REACH)
        self._read: dict[int, Cited] = {}

    def turn_to(self, reference: Reference) -> None:
        """Count the next reference. Where its file's positions start again, so does the list."""
        position = reference.source.get("position") if reference.source else None
        if not isinstance(position, int):
            position = self._position + 1
        elif position <= self._position:
            self.previous = self._last_work = None
            self._works.clear()
            self._read.clear()
        self._position = position

    def add(self, reference: Reference, cited: Cited | None = None) -> None:
        self.previous = reference
        if cited:
            self._last_work = cited.reference, cited.position
        else:
            self._last_work = reference, self._position
            self._works.append(self._last_work)

    def meant_by(self, pointer: Pointer) -> list[Cited]:
        """The different works that it may mean, the latest first."""
        if not pointer.words and not pointer.note:
            return [Cited(*self._last_work)] if self._last_work else []
        key = max(sorted(pointer.words), key=len, default="")
        found = [c for c in self._within_reach() if key in c.letters and _is_called(c, pointer)]
        in_note = [each for each in found if _note_of(each) == pointer.note] if pointer.note else []
        if not pointer.words or in_note:
            return in_note[:1]
        return found[:1] + [cited for cited in found[1:] if cited.title != found[0].title]

    def _within_reach(self) -> Iterator[Cited]:
        if len(self._read) > 2 * REACH:
            self._read.clear()
        for reference, position in reversed(self._works):
            if position < self._position - REACH:
                return
            if position not in self._read:
                self._read[position] = Cited(reference, position)
            yield self._read[position]


def _note_of(cited: Cited) -> str | None:
    return (cited.reference.source or {}).get("note")


def _is_called(cited: Cited, pointer: Pointer) -> bool:
    if not cited.title or not pointer.words <= cited.words:
        return False
    if pointer.words & cited.surnames or not pointer.words:
        return True
    return len(pointer.words & cited.title) >= (1 if pointer.is_explicit else 3)


def record_of_cited(cited: CslItem, pointer: Pointer | None) -> CslItem:
    """The work's record. An article keeps its own pages, and the cited one is the `locator`."""
    item = deepcopy(cited)
    item.pop("locator", None)
    if pointer and pointer.volume and "container-title" not in item:
        item["volume"] = pointer.volume
    if pointer and pointer.page:
        item["locator"] = pointer.page
        if not ("container-title" in item and "page" in item):
            item["page"] = pointer.page
    return item
