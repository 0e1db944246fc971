"""Flatten tagged text into a reference with spans."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from html.entities import html5

from lxml import etree

from refmine.conventions import normalise
from refmine.errors import Problem, Report
from refmine.inputs.xml import (
    Element,
    local_name,
)
from refmine.reference import MAX_REFERENCE_LENGTH, Label, Reference, Span

_SPACES = re.compile(r"[ \t\r\n]+")


class UnusableEntry(Exception):
    """One entry of a corpus cannot be read; the message says why."""


@dataclass
class TaggedText:
    """Text gathered from XML, with its white space collapsed."""

    text: str = ""
    spans: list[Span] = field(default_factory=list)
    unknown: list[tuple[int, int]] = field(default_factory=list)

    def add(self, piece: str | None) -> None:
        if len(self.text) <= MAX_REFERENCE_LENGTH:
            piece = _SPACES.sub(" ", piece or "")
            self.text += piece.lstrip(" ") if self.text[-1:] in ("", " ") else piece

    def add_content(
        self, element: Element, label_of: Callable[[Element], Label | None] | None = None
    ) -> None:
        """Append an element's content; the outermost tags that `label_of` knows become spans."""
        self.add(element.text)
        for child in element:
            start = len(self.text)
            if isinstance(child, etree._Entity):
                self.add(html5.get(f"{child.name};", child.text))
            elif label_of and (label := label_of(child)):
                self.add_content(child)
                self.spans.append(Span(label, start, len(self.text)))
            else:
                self.add(" " if local_name(child) in ("lb", "break") else "")
                self.add_content(child, label_of)
            self.add(child.tail)

    def reference(self) -> Reference:
        text = self.text.rstrip()
        if not text:
            raise UnusableEntry("it has no text")
        if len(self.text) > MAX_REFERENCE_LENGTH:
            raise UnusableEntry(f"it is longer than {MAX_REFERENCE_LENGTH:,} characters")
        spans = [span._replace(end=min(span.end, len(text))) for span in self.spans]
        unknown = tuple((start, min(end, len(text))) for start, end in self.unknown)
        return Reference(text, normalise(text, spans), unknown=unknown)


def text_of(element: Element) -> str:
    tagged = TaggedText()
    tagged.add_content(element)
    return tagged.text.strip()


def read_entries(
    entries: Iterable[Element], convert: Callable[[Element], Reference], source: str, report: Report
) -> Iterator[Reference]:
    """Convert each entry, reporting those that cannot be used."""
    for entry in entries:
        try:
            yield convert(entry)
        except UnusableEntry as error:
            report(Problem(source, f"line {entry.sourceline}", str(error), text_of(entry)))
