"""JSON Lines: one reference a line, with everything that is known about it."""

import json
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, BinaryIO

from refmine.errors import Problem, Report, worded
from refmine.inputs.decoding import open_text
from refmine.inputs.json_lines import MAX_ENTRY_LENGTH, load_line
from refmine.inputs.plain import length_fault
from refmine.inputs.streams import numbered_lines
from refmine.reference import Label, Reference, Span, check_spans
from refmine.tokens import tokenize

_LABELS = {label.value: label for label in Label}
_JSON_NAMES: dict[type, str] = {
    str: worded("a string"),
    list: worded("a list"),
    dict: worded("an object"),
}
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def write(references: Iterable[Reference]) -> Iterator[bytes]:
    for reference in references:
        entry = reference.to_dict()
        if unicodedata.is_normalized("NFC", reference.text):
            yield dump(entry) + b"\n"
        else:  # escaped, so that nothing composes the text and moves its offsets
            yield json.dumps(entry | {"verbatim": True}).encode() + b"\n"


def dump(value: Any) -> bytes:
    """JSON on one line, even for readers that end lines at Unicode's other separators."""
    text = _encode(value)
    if not text.isascii():
        for separator in "\x85\u2028\u2029\ufeff":
            text = text.replace(separator, f"\\u{ord(separator):04x}")
    return text.encode("utf-8", "backslashreplace")


def read(stream: BinaryIO, source: str, report: Report) -> Iterator[Reference]:
    for number, line in numbered_lines(open_text(stream, source, compose=False), MAX_ENTRY_LENGTH):
        if line.strip():
            try:
                yield from_dict(load_line(line))
            except ValueError as error:
                report(Problem(source, f"line {number}", str(error), line))


def from_dict(entry: Any) -> Reference:
    """The inverse of `Reference.to_dict`. Raises ValueError with a cause written for the user."""
    if not isinstance(entry, dict):
        raise ValueError(worded('expected an object with "text"'))
    text = _optional(entry, "text", str) or ""
    check_text(text)
    columns = _optional(entry, "columns", dict) or {}
    if not all(isinstance(value, str) for value in columns.values()):
        raise ValueError(worded('the values of "columns" must be strings'))
    spans = map(_span, _optional(entry, "spans", list) or ())
    reference = Reference(
        text=text,
        spans=tuple(sorted(spans, key=lambda span: span.start)),
        confidence=_confidence(entry),
        language=_optional(entry, "language", str),
        csl=_optional(entry, "csl", dict),
        style=_optional(entry, "style", str),
        work=_optional(entry, "work", str),
        unknown=tuple(_stretch(pair, text) for pair in _optional(entry, "unknown", list) or ()),
        columns=columns,
        # Other programs' files may have a `source` of their own, such as a corpus's name.
        source=entry["source"] if isinstance(entry.get("source"), dict) else None,
        refers_to=_position(entry, "refers_to"),
    )
    check_spans(text, reference.spans)
    return reference if entry.get("verbatim") is True else _in_form_of_offsets(reference)


def check_text(text: str) -> None:
    """Raises ValueError with a cause written for the user."""
    if not text.strip():
        raise ValueError(worded('"text" is missing or blank'))
    if cause := length_fault(text):
        raise ValueError(cause)
    if "\0" in text:
        raise ValueError(worded('"text" holds a null character'))


def _in_form_of_offsets(reference: Reference) -> Reference:
    """Compose decomposed text, unless the offsets fit it better as it is."""
    composed = unicodedata.normalize("NFC", reference.text)
    if composed == reference.text:
        return reference
    edges = {edge for span in reference.spans for edge in (span.start, span.end)}
    edges.update(*reference.unknown)

    def fit(text: str) -> int:
        return len(edges & {edge for token in tokenize(text) for edge in (token.start, token.end)})

    if max(edges, default=0) > len(composed) or fit(reference.text) > fit(composed):
        return reference
    return replace(reference, text=composed)


def _optional(entry: dict[str, Any], key: str, kind: type) -> Any:
    value = entry.get(key)
    if value is not None and not isinstance(value, kind):
        raise ValueError(worded('"%(key)s" must be %(kind)s', key=key, kind=_JSON_NAMES[kind]))
    return value


def _position(entry: dict[str, Any], key: str) -> int | None:
    value = entry.get(key)
    if value is not None and (type(value) is not int or value < 1):
        raise ValueError(worded('"%(key)s" must be a whole number from 1', key=key))
    return value


def _span(entry: Any) -> Span:
    if not isinstance(entry, dict) or {type(entry.get(key)) for key in ("start", "end")} != {int}:
        raise ValueError(worded('each span must be an object with whole numbers "start" and "end"'))
    name = entry.get("label")
    if not isinstance(name, str) or name not in _LABELS:
        raise ValueError(
            worded(
                "unknown label %(name)s; the labels are %(names)s",
                name=f"{name!r:.40}",
                names=", ".join(_LABELS),
            )
        )
    return Span(_LABELS[name], entry["start"], entry["end"], _confidence(entry))


def _confidence(entry: dict[str, Any]) -> float | None:
    value = entry.get("confidence")
    if value is not None and (type(value) not in (int, float) or not 0 <= value <= 1):
        raise ValueError(worded('"confidence" must be a number from 0 to 1'))
    return value


def _stretch(pair: Any, text: str) -> tuple[int, int]:
    match pair:
        case [int(start), int(end)] if 0 <= start < end <= len(text):
            return start, end
    raise ValueError(worded('"unknown" must list [start, end] pairs inside the text'))
