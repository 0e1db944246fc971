"""Documents, their references, and the works that those cite."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from refmine.reference import CslItem
from refmine.works.merging import merged
from refmine.works.profiles import names_of, surname_of, text_of, year_of

#: All that a report reads of a record.
_KEPT = (
    *("type", "title", "author", "editor", "issued", "container-title", "volume", "issue", "page"),
    *("edition", "publisher", "DOI"),
)


class Document(NamedTuple):
    name: str
    #: What is known of the citing work itself.
    item: CslItem


class Citation(NamedTuple):
    """One reference of one document."""

    id: int
    document: int
    work: int
    text: str
    item: CslItem
    language: str = ""
    #: The title of its journal in a catalogue of journals: empty if that lacks it, and None if it
    #: is no article or was not looked up.
    indexed_as: str | None = None
    #: The variables of its record that a person corrected.
    corrected: tuple[str, ...] = ()


class Corpus:
    def __init__(
        self,
        documents: Mapping[int, Document],
        citations: Iterable[Citation],
        *,
        catalogue: str = "",
    ) -> None:
        """`catalogue` names the list of journals in which the articles were looked up."""
        self.catalogue = catalogue
        self.citations = [
            each._replace(item={name: each.item[name] for name in _KEPT if name in each.item})
            for each in citations
        ]
        self.by_work: dict[int, list[Citation]] = defaultdict(list)
        self.by_document: dict[int, list[Citation]] = defaultdict(list)
        for each in self.citations:
            self.by_work[each.work].append(each)
            self.by_document[each.document].append(each)
        self.documents = {key: documents[key] for key in self.by_document}

    @cached_property
    def works(self) -> dict[int, CslItem]:
        return {work: record_of(citations) for work, citations in self.by_work.items()}

    @cached_property
    def years(self) -> dict[int, int]:
        """Of each document: its own or else, as an estimate, that of its newest reference."""
        return {
            key: year_of(document.item) or _newest(self.by_document[key])
            for key, document in self.documents.items()
        }


def record_of(citations: list[Citation]) -> CslItem:
    if len(citations) == 1:
        return citations[0].item
    trusted = [
        {name: each.item.get(name) for name in each.corrected}
        for each in citations
        if each.corrected
    ]
    return merged([each.item for each in citations], trusted)


def name_of(name: dict[str, str]) -> str:
    """`van der Aalst, W.`"""
    surname = " ".join(filter(None, (text_of(name, "non-dropping-particle"), surname_of(name))))
    given = text_of(name, "given") if name.get("family") else ""
    return f"{surname}, {given}" if given else surname


def short_label(item: CslItem, otherwise: str = "") -> str:
    """`Mora et al. (2019)`"""
    names, year = [surname_of(name) for name in names_of(item)], year_of(item)
    who = f"{names[0]} et al." if names[2:] else " & ".join(names)
    who = who or text_of(item, "title")[:60] or otherwise[:60]
    return f"{who} ({year})" if year else who


def label_of(item: CslItem, otherwise: str = "") -> str:
    """With its title and journal. `otherwise` serves for a record with no title."""
    if not (title := text_of(item, "title")):
        return otherwise or short_label(item)
    parts = short_label(item), names_of(item) and title, text_of(item, "container-title")
    return ". ".join(part.rstrip(".") for part in parts if part)


def _newest(citations: list[Citation]) -> int:
    """A year far beyond the next newest is taken for a slip."""
    years = sorted((year_of(each.item) for each in citations), reverse=True)
    return years[1] if years[9:] and years[1] and years[0] - years[1] > 10 else years[0]
