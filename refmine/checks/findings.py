from dataclasses import dataclass
from enum import StrEnum
from typing import Any


class Fault(StrEnum):
    """The kinds of finding. Projects store them by their order, so a new one goes last."""

    INCOMPLETE = "incomplete"
    IMPOSSIBLE_YEAR = "impossible-year"
    IMPOSSIBLE_PAGES = "impossible-pages"
    CHECK_DIGIT = "check-digit"
    REPEATED = "repeated"
    UNCITED = "uncited"
    MISCITED = "miscited"
    NO_ENTRY = "no-entry"


@dataclass(frozen=True, slots=True)
class Finding:
    kind: Fault
    message: str
    #: The entry, or the citation, that it concerns.
    text: str
    #: The entry's position from 1. A citation that has no entry has none.
    position: int | None = None
    #: Where a citation is printed, in the form of a reference's `source`.
    source: dict[str, Any] | None = None
