"""The data model that every part of refmine passes around."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import Any, NamedTuple

MAX_REFERENCE_LENGTH = 5_000

CslItem = dict[str, Any]


class Label(StrEnum):
    """A field of a reference. docs/reference/labels.md says what each one covers."""

    AUTHOR = "author"
    TITLE = "title"
    CONTAINER_TITLE = "container-title"
    YEAR = "year"
    VOLUME = "volume"
    ISSUE = "issue"
    PAGE = "page"
    PUBLISHER = "publisher"
    DOI = "doi"
    URL = "url"
    ISBN = "isbn"
    ISSN = "issn"
    EDITOR = "editor"
    TRANSLATOR = "translator"
    LOCATION = "location"
    EDITION = "edition"
    GENRE = "genre"
    SERIES = "series"
    ACCESSED = "accessed"
    IDENTIFIER = "identifier"
    NUMBER = "number"
    NOTE = "note"


THESIS_LABELS = frozenset(list(Label)[:12])


class Span(NamedTuple):
    """A labelled stretch of text, in code points, end exclusive."""

    label: Label
    start: int
    end: int
    confidence: float | None = None


class MarkedName(NamedTuple):
    """Where one person's family and given names start and end."""

    family: tuple[int, int]
    given: tuple[int, int] | None


@dataclass(frozen=True, slots=True)
class Reference:
    """A reference string and whatever is known about it so far."""

    text: str
    spans: tuple[Span, ...] = ()
    #: The estimated chance that its record needs no correction; None unless a model made the spans.
    confidence: float | None = None
    language: str | None = None
    csl: CslItem | None = None
    style: str | None = None
    #: Names the cited work, so that its renderings stay on one side of a split.
    work: str | None = None
    #: Stretches whose labels nobody knows: they are neither taught nor scored.
    unknown: tuple[tuple[int, int], ...] = ()
    #: Other columns of the table that the reference came from.
    columns: Mapping[str, str] = field(default_factory=dict)
    #: Where a segmenter tells the parts of names apart, the record follows it. Not stored.
    names: tuple[MarkedName, ...] = field(default=(), compare=False)
    #: Where it was found: the file's `name`, its `position` from 1, its `page`, `paragraph`,
    #: `line` or `row`, and `boxes`. docs/reference/formats.md gives the units.
    source: Mapping[str, Any] | None = field(default=None, compare=False)
    #: The position of the earlier reference to which it only points back, as `Ibid.` does.
    refers_to: int | None = None
    #: The label, start and end of fields that the file's format itself sets apart, as a database
    #: does. Parsing makes the spans from them, and asks no segmenter.
    known: tuple[tuple[str, int, int], ...] = ()

    def values(self, label: Label) -> list[str]:
        """The text of every span with this label, in order."""
        return [self.text[span.start : span.end] for span in self.spans if span.label == label]

    def value(self, label: Label) -> str | None:
        """The text of the first span with this label."""
        return next(iter(self.values(label)), None)

    def to_dict(self) -> dict[str, Any]:
        """The form used in JSON Lines and in the API."""
        result: dict[str, Any] = {
            "text": self.text,
            "spans": [
                {"label": label.value, "start": start, "end": end, "confidence": confidence}
                for label, start, end, confidence in self.spans
            ],
            "confidence": self.confidence,
            "language": self.language,
            "csl": self.csl,
        }
        for name in _OPTIONAL_FIELDS:
            if value := getattr(self, name):
                result[name] = value
        return result

    def origin(self) -> dict[str, Any]:
        """What its file said of it beside the text, as JSON values. Parsing keeps all of it."""
        return {name: value for name in _ORIGIN_FIELDS if (value := getattr(self, name))}


# A new field is written, stored with jobs and kept through parsing unless it is named here.
_NOT_OPTIONAL = ("text", "spans", "confidence", "language", "csl", "names")
_OPTIONAL_FIELDS = [each.name for each in fields(Reference) if each.name not in _NOT_OPTIONAL]
_ORIGIN_FIELDS = [name for name in _OPTIONAL_FIELDS if name != "unknown"]


def check_spans(text: str, spans: Iterable[Span]) -> None:
    """Raise ValueError unless the spans are inside the text, in order and apart."""
    previous_end = 0
    for span in spans:
        place = f"the {span.label} span {span.start}-{span.end}"
        if not 0 <= span.start < span.end <= len(text):
            raise ValueError(f"{place} is empty or outside the text's {len(text)} characters")
        if span.start < previous_end:
            raise ValueError(f"{place} overlaps the span before it")
        previous_end = span.end
