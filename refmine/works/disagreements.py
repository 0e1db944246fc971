"""Where a reference says one thing and the record of its work another."""

from collections.abc import Iterator
from typing import NamedTuple

from refmine.reference import CslItem
from refmine.works import titles
from refmine.works.evidence import is_same_name
from refmine.works.profiles import names_of, profile_of, surname_of, text_of

#: Under a record's `custom`: notices such as "retraction", and its other years of issue.
NOTICES, YEARS = "notices", "years"


class Disagreement(NamedTuple):
    #: A CSL variable, or "notice".
    variable: str
    cited: str
    recorded: str


def disagreements(item: CslItem, record: CslItem) -> Iterator[Disagreement]:
    """What either lacks is no disagreement."""
    own, other, custom = profile_of(item), profile_of(record), record.get("custom", {})
    for notice in custom.get(NOTICES, ()):
        yield Disagreement("notice", "", notice)
    if own.year and other.year and own.year not in (other.year, *custom.get(YEARS, ())):
        yield Disagreement("issued", str(own.year), str(other.year))
    if own.authors and other.authors and not is_same_name(own.authors[0], other.authors[0]):
        yield Disagreement("author", surname_of(names_of(item)[0]), surname_of(names_of(record)[0]))
    pairs = {
        "volume": [(own.volume, other.volume)],
        "issue": [(own.issue, other.issue)],
        "page": [(own.page, other.page), (own.last_page, other.last_page)],
        "DOI": [(own.doi, other.doi)],
    }
    differing = [name for name in pairs if any(a and b and a != b for a, b in pairs[name])]
    if own.title and other.title and titles.likeness(own, other).more:
        differing.insert(0, "title")
    for variable in differing:
        yield Disagreement(variable, text_of(item, variable), text_of(record, variable))
