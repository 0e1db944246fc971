"""Marked text: a rendered reference whose fields lie between private-use characters.

The marks have no case and are not punctuation, so they survive whatever a style does to the text.
"""

import re
from dataclasses import dataclass

from refmine.conventions import normalise
from refmine.reference import Label, Span

_LABELS = {chr(0xE001 + number): label for number, label in enumerate(Label)}
_OPENERS = {label: opener for opener, label in _LABELS.items()}
_CLOSER = "\ue000"
_FIELD = re.compile(f"([\ue001-\ue0ff])([^{_CLOSER}]*){_CLOSER}")
MARKS = re.compile("[\ue000-\ue0ff]")

_EDITION = r"(?i:[eé]d(?:n|ition|ición|ição|\b)|aufl(?:age)?|ausg(?:abe)?)\b"
#: Wording that a style prints beside a value and that belongs to the field.
_WORDING_BEFORE = {
    Label.DOI: re.compile(r"(?:https?://)?(?:dx\.|www\.)?doi\.org/$"),
    Label.EDITION: re.compile(rf"\b{_EDITION}[.:]? ?$"),
    Label.IDENTIFIER: re.compile(r"\b(?:PubMed )?PMC?ID:? ?$"),
}
_WORDING_AFTER = {
    Label.EDITION: re.compile(rf"[.ªºa]{{0,2}} ?{_EDITION}"),
    Label.NOTE: re.compile(r"(?i) ?(?:pp?|pages?|p[áa]g(?:ina)?s?|f|s|seiten)\b"),
}
_THESIS_WORDING = re.compile(
    r"(?i)\b(?:unpublished )?(?:(?:ph\.? ?d\.?|doctoral|master[’']?s) )?"
    r"(?:thesis|dissertation|diss|tesis|tese|thèse)\b(?: doctoral| de doctorat| de doutorado)?"
)
_STATUS = re.compile(
    r"(?i)\b(?:in press|en prensa|no prelo|sous presse|im druck|epub ahead of print)\b"
)
#: What may lie between two parts of one field, such as a year and its month.
_JOINTS = {
    Label.YEAR: re.compile(r"[ ,./-]{0,2}| del? "),
    Label.ACCESSED: re.compile(r"[ ,./-]{0,2}| del? "),
    Label.SERIES: re.compile(r"[ ,.;:]*(?:\w{1,6}[.°]? ?)?"),
}
_REPAIRS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\( ?\)|\[ ?\]|“”", ""),
        (r" {2,}", " "),
        (r" (?=[.,)\]])|(?<=[(\[]) ", ""),
        (r"([.,;:])(?: ?\1)+", r"\1"),
        (r"[,;:] ?(?=[.,;:)])", ""),
        (r"(?<=[(\[])[,;:.] ?", ""),
        (r"(?<=\.[”’])\.", ""),
        (r"(?<=[.,;])(?=[A-Z][a-z]{2})", " "),
    ]
]


@dataclass(slots=True)
class _Field:
    before: str
    label: Label
    text: str


def mark(label: Label, text: str) -> str:
    return f"{_OPENERS[label]}{text}{_CLOSER}"


def unmark(marked: str, *, punctuation_in_quote: bool = False) -> tuple[str, tuple[Span, ...]]:
    """The text and spans of a marked reference, with the punctuation between fields mended."""
    *parts, tail = _FIELD.split(re.sub(r"\s+|&#160;|&nbsp;", " ", marked))
    fields = [
        _Field(before, _LABELS[opener], text)
        for before, opener, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]
    fields.append(_Field(tail, Label.NOTE, ""))
    text, spans = "", list[Span]()
    for field, following in zip(fields, [*fields[1:], None], strict=True):
        _release_edges(field, following)
        _claim_wording(field, following)
        between = _mend(text, field.before, punctuation_in_quote)
        if field.text and _needs_space(text + between, field.text):
            between += " "
        start = len(text) + len(between)
        text += between + field.text
        joint = _JOINTS.get(field.label)
        if joint and spans and spans[-1].label == field.label and joint.fullmatch(between):
            start = spans.pop().start
        if field.text:
            spans.append(Span(field.label, start, len(text)))
    text = text.rstrip(" ,;:")
    # A bare value is exact already, and the V of volume VII is no marker.
    bare = [span for span in spans if text[span.start : span.end].isalnum()]
    trimmed = normalise(text, [span for span in spans if span not in bare])
    return text, tuple(sorted([*bare, *trimmed], key=lambda span: span.start))


def label_wording(text: str, spans: tuple[Span, ...], kind: str) -> tuple[Span, ...]:
    """Label the "PhD thesis" and "in press" that many styles print of their own accord."""
    patterns = {Label.NOTE: _STATUS} | ({Label.GENRE: _THESIS_WORDING} if kind == "thesis" else {})
    found = [
        Span(label, *match.span())
        for label, pattern in patterns.items()
        for match in pattern.finditer(text)
        if all(span.end <= match.start() or match.end() <= span.start for span in spans)
    ]
    return tuple(sorted([*spans, *found], key=lambda span: span.start))


def _release_edges(field: _Field, following: _Field | None) -> None:
    """Affixes of a date's or a name's parts are rendered inside the marks."""
    text = field.text.lstrip(" ,;:")
    field.before += field.text[: len(field.text) - len(text)]
    field.text = text.rstrip(" ,;:")
    if following:
        following.before = text[len(field.text) :] + following.before
    if field.label in (Label.AUTHOR, Label.EDITOR, Label.TRANSLATOR, Label.YEAR, Label.ACCESSED):
        field.text = _repair(field.text)


def _claim_wording(field: _Field, following: _Field | None) -> None:
    if (pattern := _WORDING_BEFORE.get(field.label)) and (found := pattern.search(field.before)):
        field.before, field.text = field.before[: found.start()], found[0] + field.text
    pattern = _WORDING_AFTER.get(field.label)
    if pattern and following and (found := pattern.match(following.before)):
        field.text, following.before = field.text + found[0], following.before[found.end() :]


def _repair(text: str) -> str:
    for pattern, replacement in _REPAIRS:
        text = pattern.sub(replacement, text)
    return text


def _mend(text: str, between: str, punctuation_in_quote: bool) -> str:
    """What to print between the text so far and the next field."""
    between = _repair(between)
    if not text:
        return between.lstrip(" .,;:")
    if punctuation_in_quote:
        between = re.sub(r"^([”’])([.,])", r"\2\1", between)
    if text[-1] in ".?!":
        between = re.sub(r"^([”’]?)\.", r"\1", between)
    return f" {between}" if text[-1].isalnum() and between[:2].isalpha() else between


def _needs_space(text: str, value: str) -> bool:
    """Whether two words, or a word and the punctuation before it, would run together."""
    if not text:
        return False
    if value[0].isalpha() and value[1:2].isalpha():
        return text[-1].isalnum() or text[-1] in ".,)]”"
    return (text[-1].isdigit() and value[0].isdigit()) or (
        text[-1].isalpha() and value[0].isalnum()
    )
