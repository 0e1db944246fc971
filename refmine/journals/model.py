"""Journals, the publications that may have appeared in them, and the links between the two."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple


class Level(StrEnum):
    """Latindex's two lists. The Directorio records a journal; the Catálogo 2.0 vouches for it."""

    DIRECTORY = "directorio"
    CATALOGUE = "catalogo-2.0"


@dataclass(frozen=True, slots=True)
class Journal:
    """An entry of a catalogue. What the catalogue does not say is empty."""

    id: str
    titles: tuple[str, ...]
    print_issn: str = ""
    online_issn: str = ""
    linking_issn: str = ""
    #: Those of no stated medium, and those that enrichment found.
    other_issns: tuple[str, ...] = ()
    level: str = ""
    publisher: str = ""
    place: str = ""
    start_year: int | None = None
    #: Its record in the catalogue, and its own site.
    record_url: str = ""
    url: str = ""

    @property
    def title(self) -> str:
        return self.titles[0]

    @property
    def issns(self) -> tuple[str, ...]:
        every = (self.print_issn, self.online_issn, self.linking_issn, *self.other_issns)
        return tuple(dict.fromkeys(filter(None, every)))

    def to_dict(self) -> dict[str, Any]:
        optional = ("level", "publisher", "place", "start_year", "record_url", "url")
        return {
            "id": self.id,
            "title": self.title,
            "titles": list(self.titles),
            "issns": list(self.issns),
            **{name: getattr(self, name) or None for name in optional},
        }


@dataclass(frozen=True, slots=True)
class Publication:
    """A row of a table or a parsed reference. Any of it may be missing."""

    journal: str = ""
    #: As written: one or several.
    issn: str = ""
    doi: str = ""
    url: str = ""
    title: str = ""
    abstract: str = ""
    year: int | None = None
    place: str = ""
    language: str = ""
    #: False for a book, a chapter or a thesis, which only an ISSN can link.
    is_article: bool = True
    #: The reference, or the row, that it was read from.
    text: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    #: Those of the record that it was matched to, which serve where it states none.
    matched_issn: str = ""


class Route(StrEnum):
    ISSN = "issn"
    NAME = "name"
    WEB = "web"


class Clue(StrEnum):
    """How a candidate fits, or fails to."""

    ISSN = "issn"
    SAME_NAME = "same-name"
    SIMILAR_NAME = "similar-name"
    ABBREVIATION = "abbreviation"
    SUBTITLE = "subtitle"
    SAME_PLACE = "same-place"
    OTHER_PLACE = "other-place"
    OTHER_PUBLISHER = "other-publisher"
    NAMESAKE = "likely-namesake"
    BEGAN_LATER = "began-later"
    ON_THE_WEB = "on-the-web"
    NOT_ON_THE_WEB = "not-on-the-web"


class Confirmation(StrEnum):
    ISSN = "issn"
    WEB = "web"
    PERSON = "person"
    NONE = "unconfirmed"


class Outcome(StrEnum):
    INDEXED = "indexed"
    NOT_FOUND = "not-found"
    ISSN_NOT_LISTED = "issn-not-listed"
    BEGAN_LATER = "began-later"
    NOT_ON_THE_WEB = "not-on-the-web"
    REJECTED = "rejected"
    NO_JOURNAL_GIVEN = "no-journal-given"
    NOT_AN_ARTICLE = "not-an-article"


class Candidate(NamedTuple):
    journal: Journal
    #: From 0 to 1: a similarity, not a probability.
    score: float
    #: The ISSN or the catalogue's title that fitted.
    matched: str
    clues: tuple[Clue, ...]

    def with_clue(self, clue: Clue) -> "Candidate":
        return self._replace(clues=(*self.clues, clue))


@dataclass(frozen=True, slots=True)
class Link:
    """What was found for a publication. Where it is indexed, the first candidate is its journal."""

    publication: Publication
    outcome: Outcome
    route: Route | None = None
    candidates: tuple[Candidate, ...] = ()
    confirmation: Confirmation | None = None
    ambiguous: bool = False
    #: Worth a person's look, whether or not a link was made.
    doubtful: bool = False
    #: Where the web shows the publication together with its journal.
    pages: tuple[str, ...] = ()

    @property
    def journal(self) -> Journal | None:
        return self.candidates[0].journal if self.outcome is Outcome.INDEXED else None

    def to_dict(self) -> dict[str, Any]:
        """The form used in JSON Lines and in the API."""
        given = ("text", "journal", "issn", "doi", "url", "title", "year", "place", "columns")
        return {
            "input": {name: value for name in given if (value := getattr(self.publication, name))},
            "journal": self.journal and self.journal.to_dict(),
            "outcome": self.outcome,
            "route": self.route,
            "score": self.candidates[0].score if self.journal else None,
            "ambiguous": self.ambiguous,
            "doubtful": self.doubtful,
            "confirmation": self.confirmation,
            "candidates": [
                {
                    "id": journal.id,
                    "title": journal.title,
                    "score": score,
                    "matched": matched,
                    "clues": list(clues),
                }
                for journal, score, matched, clues in self.candidates
            ],
            "pages": list(self.pages),
        }
