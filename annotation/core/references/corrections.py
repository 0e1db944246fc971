"""What a person may put in a record, in place of what its labels give."""

import re
from collections.abc import Mapping
from typing import Any

from refmine.reference import CslItem

#: By CSL variable. An empty value takes the variable out of the record.
Corrections = dict[str, Any]

#: Not CSL's: its value lists the roles whose names end in "et al."
ET_AL = "et-al"
ET_AL_ROLES = ("author", "editor", "translator")
#: Nor this. Left empty, it says that the entry does not point back to an earlier one after all.
REFERS_TO = "refers_to"

NAME_VARIABLES = (
    *ET_AL_ROLES,
    *re.split(
        r"\s+",
        """chair collection-editor compiler composer container-author contributor curator director
        editorial-director executive-producer guest host illustrator interviewer narrator organizer
        original-author performer producer recipient reviewed-author script-writer
        series-creator""",
    ),
)
DATE_VARIABLES = (
    "issued",
    "accessed",
    "available-date",
    "event-date",
    "original-date",
    "submitted",
)
TEXT_VARIABLES = tuple(
    re.split(
        r"\s+",
        """DOI ISBN ISSN PMCID PMID URL abstract annote archive archive-place archive_collection
        archive_location authority call-number chapter-number citation-key citation-label
        citation-number collection-number collection-title container-title container-title-short
        dimensions division edition event event-place event-title first-reference-note-number genre
        issue journalAbbreviation jurisdiction keyword language locator medium note number
        number-of-pages number-of-volumes original-publisher original-publisher-place original-title
        page page-first part part-title printing publisher publisher-place references reviewed-genre
        reviewed-title scale section shortTitle source status supplement title title-short version
        volume volume-title volume-title-short year-suffix""",
    )
)

_DOI_PREFIX = re.compile(r"^\s*(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/|doi:? ?)(?=10\.)", re.I)


def bare_doi(text: str) -> str:
    return _DOI_PREFIX.sub("", text).strip()


def patched(corrections: Corrections, changes: Mapping[str, Any] | None) -> Corrections:
    """A change to None resets a variable, and None for the changes resets them all."""
    both = {} if changes is None else corrections | dict(changes)
    return {variable: value for variable, value in both.items() if value is not None}


def joined(first: Corrections, second: Corrections) -> Corrections:
    """Of two entries that become one: the names of both, and otherwise the first's value."""
    both = first.keys() & second.keys() & set(NAME_VARIABLES)
    names = {
        role: first[role] + [name for name in second[role] if name not in first[role]]
        for role in both
    }
    return second | first | names


def differing(first: Mapping[str, Any], second: Mapping[str, Any]) -> list[str]:
    return sorted(name for name in {*first, *second} if first.get(name) != second.get(name))


def applied(item: CslItem, corrections: Corrections) -> CslItem:
    result = dict(item)
    if "page" in corrections:
        result.pop("page-first", None)
    for variable, value in corrections.items():
        if variable == ET_AL:
            custom = result.get("custom", {}) | {ET_AL: value}
            variable, value = "custom", {name: each for name, each in custom.items() if each}
        if value:
            result[variable] = value
        else:
            result.pop(variable, None)
    return result


def value_of(item: CslItem, variable: str) -> Any:
    """What the record has for a variable that can be corrected, or None."""
    return (item.get("custom", {}) if variable == ET_AL else item).get(variable) or None


def typed_text(corrections: Corrections) -> list[str]:
    """The words that people gave, for the search."""
    texts = [corrections[name] for name in corrections if name in TEXT_VARIABLES]
    lists = (corrections[name] for name in corrections if name in NAME_VARIABLES)
    return texts + [part for names in lists for name in names for part in name.values()]


def respelt(corrections: Corrections, role: str, spellings: Mapping[str, str]) -> Corrections:
    """With these words of one role's names spelt anew, as the text now has them."""
    if not corrections.get(role) or not spellings:
        return corrections

    def mended(part: str) -> str:
        return re.sub(r"\w+", lambda word: spellings.get(word[0], word[0]), part)

    names = [{key: mended(part) for key, part in name.items()} for name in corrections[role]]
    return corrections | {role: names}
