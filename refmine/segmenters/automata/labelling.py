"""SciELO's elements to our spans, and to the names that the record keeps."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from refmine.conventions.markers import ROLE_AFTER_NAMES
from refmine.conventions.trimming import trim
from refmine.reference import Label, MarkedName, Reference, Span
from refmine.segmenters.automata import tags
from refmine.segmenters.automata.model import Element

#: Automata put into the delimiter some things that our labels count as part of the field.
_TAILS = {
    Label.AUTHOR: re.compile(r"\.?,? et al\b"),
    Label.EDITION: re.compile(r"(?:st|nd|rd|th|\.)? ?ed[a-z]*"),
    Label.NOTE: re.compile(r" ?pp?\b|[)\]]"),
    Label.GENRE: re.compile(r" thesis"),
}
_CLOSING_MARKS = re.compile(r"[?!)\]]+")
_RESOLVER = re.compile(r"https?://(?:dx\.)?doi\.org/$")


class _Leaf(NamedTuple):
    tag: str
    start: int
    end: int
    #: The elements around it, outermost first.
    within: tuple[Element, ...]

    def inside(self, *names: str) -> Element | None:
        return next((each for each in self.within if tags.plain(each.tag) in names), None)


def to_reference(text: str, root: Element) -> Reference:
    leaves = list(_leaves(root, ()))
    spans = tuple(_finished(text, _joined(leaves)))
    names = _names(leaves)
    return Reference(text, spans, names=names)


def _leaves(element: Element, within: tuple[Element, ...]) -> Iterator[_Leaf]:
    if not element.children:
        yield _Leaf(tags.plain(element.tag), element.start, element.end, within)
    for child in element.children:
        yield from _leaves(child, (*within, element))


def _joined(leaves: list[_Leaf]) -> list[Span]:
    spans: list[Span] = []
    seen: set[Label | None] = set()
    has_contribution = False
    previous = None
    for leaf in leaves:
        label = _label(leaf, seen, has_contribution)
        if label and label == previous:
            spans[-1] = spans[-1]._replace(end=leaf.end)
        elif label:
            spans.append(Span(label, leaf.start, leaf.end))
        has_contribution |= label == Label.TITLE and bool(leaf.inside("contrib"))
        seen.add(previous := label)
    return spans


def _label(leaf: _Leaf, seen: set[Label | None], has_contribution: bool) -> Label | None:
    label = Label.AUTHOR if leaf.inside(*tags.PEOPLE) else tags.LABELS.get(leaf.tag)
    if label == Label.AUTHOR and Label.TITLE in seen:
        return Label.EDITOR
    if label == Label.TITLE and has_contribution and leaf.inside("monog"):
        return Label.CONTAINER_TITLE
    if label == Label.NUMBER and leaf.inside("confgrp"):
        return Label.CONTAINER_TITLE
    return label


def _finished(text: str, spans: list[Span]) -> Iterator[Span]:
    previous_end = 0
    for index, (label, start, end, _) in enumerate(spans):
        limit = spans[index + 1].start if index + 1 < len(spans) else len(text)
        if tail := _TAILS.get(label, _CLOSING_MARKS).match(text, end, limit):
            end = tail.end()
        if label == Label.DOI and (resolver := _RESOLVER.search(text, previous_end, start)):
            start = resolver.start()
        if label == Label.AUTHOR and ROLE_AFTER_NAMES.match(text, end):
            label = Label.EDITOR
        if span := trim(text, Span(label, start, end)):
            yield span
        previous_end = end


def _names(leaves: list[_Leaf]) -> tuple[MarkedName, ...]:
    """None at all unless every person has a surname: half a list would lose the others."""
    people: list[dict[str, tuple[int, int]]] = []
    last_holder = None
    for leaf in leaves:
        holder = leaf.inside(*tags.PEOPLE)
        if leaf.tag in tags.PEOPLE or (holder and leaf.tag in ("orgname", "orgdiv")):
            return ()
        if leaf.tag in ("surname", "fname"):
            if not people or holder is not last_holder or (not holder and leaf.tag in people[-1]):
                people.append({})
            people[-1][leaf.tag] = people[-1].get(leaf.tag, (leaf.start,))[0], leaf.end
            last_holder = holder
    if not all("surname" in person for person in people):
        return ()
    return tuple(MarkedName(person["surname"], person.get("fname")) for person in people)
