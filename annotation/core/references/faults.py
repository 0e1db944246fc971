"""How an entry's `faults` hold the kinds of finding, so that a list can be filtered by them."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from annotation.core.references.models import Entry
from annotation.core.references.order import cited_place
from refmine.checks import Fault, check_record
from refmine.reference import CslItem

NAMES = {
    Fault.INCOMPLETE: _("Incomplete"),
    Fault.IMPOSSIBLE_YEAR: _("Impossible year"),
    Fault.IMPOSSIBLE_PAGES: _("Impossible pages"),
    Fault.CHECK_DIGIT: _("Wrong identifier"),
    Fault.REPEATED: _("Twice in its list"),
    Fault.UNCITED: _("Never cited"),
    Fault.MISCITED: _("Cited differently"),
    Fault.NO_ENTRY: _("Citation with no entry"),
}
ANY = "any"
#: What a list can be filtered by. A citation that has no entry is in no list.
CHOICES = [(ANY, _("Any finding")), *(each for each in NAMES.items() if each[0] != Fault.NO_ENTRY)]

#: Its record has changed since its whole list was examined.
STALE = 1
_BITS = {kind: 2 << index for index, kind in enumerate(Fault)}


def bits(kinds: Iterable[Fault]) -> int:
    return sum({_BITS[kind] for kind in kinds})


#: Those that depend on the other entries, or on the document's text.
OF_THE_LIST = bits([Fault.REPEATED, Fault.UNCITED, Fault.MISCITED])


def mask(choice: str) -> int:
    return bits(Fault if choice == ANY else [Fault(choice)])


def names_in(entry: Entry) -> list[str]:
    return [str(name) for kind, name in NAMES.items() if (entry.faults or 0) & _BITS[kind]]


def set_faults(entry: Entry, record: CslItem, *, is_edited: bool) -> None:
    """For a record that has just been built. Nothing is saved."""
    is_checked = not entry.not_a_reference and not cited_place(entry, entry.corrections)
    own = bits(kind for kind, _message in check_record(entry.text, record)) if is_checked else 0
    entry.faults = own | (entry.faults or 0) & (OF_THE_LIST | STALE) | STALE * is_edited
