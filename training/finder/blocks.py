"""A document before it is laid out, and its lines afterwards."""

from enum import Enum, IntFlag, auto
from typing import NamedTuple

from refmine.documents.lines import Line
from refmine.documents.lists.finder import Role

#: Stands before each further reference that runs on in the same paragraph.
SEAM = "\ue000"


class Truth(IntFlag):
    """The roles that count as right for a line. Its source may not tell some of them apart."""

    OUTSIDE = 1 << Role.OUTSIDE
    STARTS = 1 << Role.STARTS
    CONTINUES = 1 << Role.CONTINUES
    CLUTTER = 1 << Role.CLUTTER
    LISTED = STARTS | CONTINUES
    UNLISTED = OUTSIDE | CLUTTER
    UNKNOWN = LISTED | UNLISTED


class Kind(Enum):
    HEADING = auto()
    TEXT = auto()
    #: A numbered or hanging paragraph that is no reference.
    ITEM = auto()
    #: A work that is advertised, or that ends the list of the article before.
    OTHER_WORK = auto()
    #: A row of a table, a formula or another short line with its own margin.
    ROW = auto()
    FOOTNOTE = auto()
    #: A running head or a page number.
    FURNITURE = auto()
    ENTRY = auto()
    #: A further paragraph of the entry before.
    PART = auto()
    #: Printed lines of a list whose entries nobody marked.
    UNMARKED = auto()
    SUBHEADING = auto()
    COMMENT = auto()
    LINKS = auto()


IN_LIST = (Kind.ENTRY, Kind.PART, Kind.UNMARKED, Kind.COMMENT, Kind.LINKS)
_TRUTHS = {
    **dict.fromkeys((Kind.FOOTNOTE, Kind.FURNITURE), Truth.UNLISTED),
    **dict.fromkeys((Kind.SUBHEADING, Kind.COMMENT, Kind.LINKS), Truth.CLUTTER),
    **dict.fromkeys((Kind.ENTRY, Kind.PART), Truth.CONTINUES),
    Kind.UNMARKED: Truth.LISTED,
}


class Block(NamedTuple):
    kind: Kind
    text: str

    def truth(self, line: str, *, is_first: bool) -> Truth:
        if line.startswith(SEAM) or (is_first and self.kind is Kind.ENTRY):
            return Truth.STARTS
        return _TRUTHS.get(self.kind, Truth.OUTSIDE)


Labelled = list[tuple[Line, Truth]]
