"""Place the values of an `element-citation` on its `mixed-citation`."""

import re
from collections.abc import Iterator

from refmine.conventions import markers
from refmine.conventions.alignment import Aligner
from refmine.formats.jats.labels import label_of
from refmine.formats.markup import UnusableEntry, text_of
from refmine.inputs.xml import Element, local_name
from refmine.reference import Label, Span

_PEOPLE = {Label.AUTHOR, Label.EDITOR, Label.TRANSLATOR}
_NUMBERS = (Label.YEAR, Label.VOLUME, Label.ISSUE, Label.PAGE, Label.EDITION)
_ESSENTIAL = {Label.TITLE, Label.CONTAINER_TITLE, Label.YEAR, Label.VOLUME, Label.PUBLISHER}
_FOUND_BY_PATTERN = {"month", "day", "season", "lpage"}
_MONTH = (
    r"(?:jan|ene|fe[bv]|mar|a[pb]r|ma[yi]|jun|jul|aug|ago|se[pt]|o[cu]t|nov|de[cz]|dic)"
    r"[a-zç]{0,7}\.?"
)
_DATE_BEFORE = re.compile(
    rf"\b(?:\d\d?\ (?:de\ )?)?{_MONTH}(?:\ ?[-/]\ ?{_MONTH})?(?:\ \d\d?,|\ de|,)?\ ?$",
    re.IGNORECASE,
)
_DATE_AFTER = re.compile(
    rf"(?-i:[a-z]\b)|,?\ {_MONTH}(?:[-/]{_MONTH})?(?:\ \d\d?)?(?=\ ?[;).])", re.IGNORECASE
)
_LAST_PAGE = re.compile(r"\ ?[-‐‑–—]\ ?[A-Za-z]?\d+")
_EDITION_WORD = re.compile(r"\S{0,3}\ ?ed\w*", re.IGNORECASE)
_ET_AL = re.compile(r"\W{1,3}et\.? al\b")
_LIST_NUMBER = re.compile(r"\W?(\d{1,3})\b(?=\W+\D)")
_RESOLVER = re.compile(r"(?:https?://)?(?:dx\.)?doi\.org/\ ?$")
_DITTO = re.compile(r"[_—–-]{3,}")
_LONGEST_NAME_GAP = 12


def align(text: str, citation: Element) -> list[Span]:
    """Spans for the citation's fields. Refuses a citation whose main values are not in the text."""
    aligner = Aligner(text)
    fields = list(_fields(citation, citation))
    if number := _LIST_NUMBER.match(text):
        aligner.claim(Label.NUMBER, *number.span(1))
    # Long values first: a year or a surname may also stand inside a title or an address.
    worded = [field for field in fields if field[0] not in (*_PEOPLE, *_NUMBERS)]
    for label, element in fields:
        if label == Label.AUTHOR and local_name(element) == "person-group":
            _place_people(aligner, label, element)
    for label, element in sorted(worded, key=lambda field: -len(text_of(field[1]))):
        _place(aligner, label, element, after=_end_of(aligner, Label.TITLE))
    for label, element in fields:
        if label in _PEOPLE and (label != Label.AUTHOR or local_name(element) != "person-group"):
            _place_people(aligner, label, element)
    for wanted in _NUMBERS:
        for element in [element for label, element in fields if label == wanted]:
            _place_number(aligner, wanted, element)
    return aligner.spans


def _fields(parent: Element, citation: Element) -> Iterator[tuple[Label, Element]]:
    for element in parent.iterchildren("*"):
        label = label_of(element, citation)
        if label is None:
            yield from _fields(element, citation)
        elif local_name(element) not in _FOUND_BY_PATTERN and text_of(element):
            yield label, element


def _end_of(aligner: Aligner, *labels: Label) -> int:
    return max((span.end for span in aligner.spans if span.label in labels), default=0)


def _place(aligner: Aligner, label: Label, element: Element, after: int) -> Span | None:
    value = text_of(element)
    span = aligner.place(label, value, after)
    if span and label == Label.DOI and (resolver := _RESOLVER.search(aligner.text, 0, span.start)):
        _widen(aligner, resolver.start(), span.end)
    if span is None and label in _ESSENTIAL and not _end_of(aligner, label):
        raise UnusableEntry(f"its <{local_name(element)}> {value!r} is not in the string")
    return span


def _place_number(aligner: Aligner, label: Label, element: Element) -> None:
    if _end_of(aligner, label):
        return
    earlier = (Label.CONTAINER_TITLE, Label.VOLUME, Label.ISSUE)
    after = _end_of(aligner, *earlier) if label in (Label.VOLUME, Label.ISSUE, Label.PAGE) else 0
    span = _place(aligner, label, element, after)
    if span is None:
        return
    text, start, end = aligner.text, span.start, span.end
    sequel = {Label.YEAR: _DATE_AFTER, Label.PAGE: _LAST_PAGE, Label.EDITION: _EDITION_WORD}
    if label in sequel and (more := sequel[label].match(text, end)):
        end = more.end()
    if label == Label.YEAR and (more := _DATE_BEFORE.search(text, max(0, start - 30), start)):
        start = more.start()
    _widen(aligner, start, end)


def _widen(aligner: Aligner, start: int, end: int) -> None:
    """Stretch the span placed last, unless it would run into another."""
    span = aligner.spans.pop()
    if not aligner.claim(span.label, start, end):
        aligner.spans.append(span)


def _place_people(aligner: Aligner, label: Label, group: Element) -> None:
    """One span from the first name to the last, whichever way round each is written."""
    if label == Label.AUTHOR and (ditto := _DITTO.match(aligner.text)):
        aligner.claim(label, *ditto.span())
        return
    people = list(group.iter("{*}name", "{*}string-name", "{*}collab")) or [group]
    start, end = None, 0
    for person in people:
        found = _find_person(aligner, person, after=end)
        if not found or (start is not None and found[0] - end > _LONGEST_NAME_GAP):
            raise UnusableEntry(f"the name {text_of(person)!r} is not in the string")
        start, end = found[0] if start is None else start, found[1]
    if et_al := _ET_AL.match(aligner.text, end):
        end = et_al.end()
    if label == Label.AUTHOR and markers.ROLE_AFTER_NAMES.match(aligner.text, end):
        label = Label.EDITOR
    aligner.claim(label, start or 0, end)


def _find_person(aligner: Aligner, person: Element, after: int) -> tuple[int, int] | None:
    family, given, suffix = (
        "" if (part := person.find(f"{{*}}{tag}")) is None else text_of(part)
        for tag in ("surname", "given-names", "suffix")
    )
    orders = (family + suffix + given, family + given + suffix, given + family + suffix)
    found = [aligner.find(spelling, after) for spelling in (*orders, text_of(person))]
    return min(filter(None, found), default=None)
