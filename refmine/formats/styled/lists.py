"""References as the entries of a styled list."""

from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

from refmine.doubts import Doubt
from refmine.errors import RefmineError, worded
from refmine.formats.options import Options
from refmine.formats.record import Record, item_of, unnumbered
from refmine.reference import CslItem, Reference
from refmine.restyling.bibliography import Bibliography, Entry, Work

#: A list is sorted, so it cannot be streamed.
MAX_ENTRIES = 10_000


class StyledList(NamedTuple):
    entries: list[Entry]
    locale: str
    is_hanging: bool


def restyle(references: Iterable[Reference], options: Options) -> StyledList:
    """Raises RefmineError for an unknown style or locale, or too long a list."""
    bibliography = Bibliography(options.style, options.locale, options.language)
    works = [_work(reference) for reference in islice(references, MAX_ENTRIES + 1)]
    if len(works) > MAX_ENTRIES:
        message = worded(
            "a styled list holds up to %(limit)s references; ask for one file for each document",
            limit=MAX_ENTRIES,
        )
        raise RefmineError(message)
    entries = bibliography.entries(works)
    for position, entry in enumerate(entries, 1):
        if not entry.is_restyled:
            template = worded("entry %(number)s is left as it was cited, since it has no title")
            options.warn(Doubt(str(options.style), "not-restyled", template, {"number": position}))
    return StyledList(entries, bibliography.locale, bibliography.is_hanging)


def _work(reference: Reference) -> Work:
    record = Record(reference)
    item: CslItem = {"type": record.type or "document", "language": reference.language or ""}
    for variable, value in item_of(reference).items():
        if isinstance(value, list):
            item[variable] = [_name(*name[:3]) for name in record.names(variable)]
        elif variable not in ("custom", "locator"):
            item[variable] = value if isinstance(value, dict) else record[variable]
    # Few styles know of supplements, and none should lose one.
    item |= {"issue": record.issue, "supplement": "", "supplement-number": ""}
    return Work(item, unnumbered(reference), record.shortened)


def _name(family: str, given: str, suffix: str) -> dict[str, Any]:
    parts = {"family": family, "given": given, "suffix": suffix}
    return {part: text for part, text in parts.items() if text}
