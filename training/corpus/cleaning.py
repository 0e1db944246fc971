"""Find labelled references whose labels cannot be right, before a model learns them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from refmine.conventions.alignment import unexplained
from refmine.errors import Problem, Report
from refmine.reference import Label, Reference, Span

_ONCE = (Label.TITLE, Label.CONTAINER_TITLE, Label.VOLUME, Label.PAGE, Label.NUMBER)
_MARKUP = re.compile(r"</?\w+>|&\w+;")
_LIST_NUMBER = re.compile(r"\W?(\d{1,3})\b")
_LAST_NUMBER = re.compile(r"(?<=[a-z]{5})(?<!ber|ary|ust|art|ter|ume),? ([1-3]?\d)$")
_IMPRINT = re.compile(r"\w: \w.*\b(?:1[89]|20)\d\d\b")
#: What a value must never hold, being a sign that it has swallowed another field.
_SWALLOWED = {
    Label.AUTHOR: re.compile(r"\d{2}|[“”\"«]"),
    Label.TITLE: re.compile(r"https?:|\bpp\. ?\d|\([Ee]ds?\.\)|Ph\.? ?D|\(Hrsg|\(dir\."),
    Label.CONTAINER_TITLE: re.compile(
        r"https?:|\bpp?\. ?\d|\([Ee]ds?\.?\)|\d ?\(\d+\)|\(Hrsg|\(dir\.|\b[Vv]ol\. ?\d"
    ),
    Label.PUBLISHER: re.compile(r"https?:|\b(?:1[89]|20)\d\d\b|\bpp\.|\w: [A-Z]"),
    Label.LOCATION: re.compile(r"\d{4}|\w: [A-Z]|Press\b|Universit"),
    Label.YEAR: re.compile(r"[;:]\s*\d|.{36}"),
    Label.VOLUME: re.compile(r"^\D{9}|.{14}"),
    Label.PAGE: re.compile(r"^\D{9}|.{26}|[:(]"),
    Label.EDITOR: re.compile(r"\d{2}"),
    Label.NOTE: _IMPRINT,
}


def clean(references: Iterable[Reference], source: str, report: Report) -> Iterator[Reference]:
    """Leave out repeats and the plainly mislabelled; words left untagged become unknown."""
    seen = set()
    for reference in references:
        if cause := "it is a repeat" if reference.text in seen else _fault(reference):
            report(Problem(source, None, cause, reference.text))
        else:
            seen.add(reference.text)
            yield _without_false_absences(_with_volume_apart(reference))


def _fault(reference: Reference) -> str | None:
    counts = Counter(span.label for span in reference.spans)
    if _MARKUP.search(reference.text):
        return "its text holds markup"
    if repeated := next((label for label in _ONCE if counts[label] > 1), None):
        return f"it has more than one {repeated}"
    for label, start, end, _ in reference.spans:
        if label in _SWALLOWED and _SWALLOWED[label].search(reference.text[start:end]):
            return f"its {label} holds another field"
    return None


def _with_volume_apart(reference: Reference) -> Reference:
    """Corpora disagree on whether the 3 of `Advances in Optics 3` is a volume. Here it is."""
    if reference.value(Label.VOLUME):
        return reference
    spans: list[Span] = []
    for span in reference.spans:
        is_container = span.label == Label.CONTAINER_TITLE
        if is_container and (volume := _LAST_NUMBER.search(reference.text, span.start, span.end)):
            spans += [span._replace(end=volume.start()), Span(Label.VOLUME, *volume.span(1))]
        else:
            spans.append(span)
    return replace(reference, spans=tuple(spans))


def _without_false_absences(reference: Reference) -> Reference:
    spans = reference.spans
    if (number := _LIST_NUMBER.match(reference.text)) and number.end() < spans[0].start:
        spans = (Span(Label.NUMBER, *number.span(1)), *spans)
    return replace(reference, spans=spans, unknown=unexplained(reference.text, spans))
