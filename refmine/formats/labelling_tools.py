"""What doccano and Label Studio export: texts with the spans that people marked."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from typing import Any, BinaryIO, NamedTuple

from refmine.errors import Problem, Report, worded
from refmine.formats import jsonl
from refmine.reference import Label, Reference, Span, check_spans
from refmine.tokens import tokenize

_DOCCANO = re.compile(
    r'"(?:labels?|entities)"\s*:\s*\[\s*(?:\]|\[\s*\d+\s*,\s*\d+\s*,\s*"|\{[^{}]{0,300}"start_offset")'
)
_DOCCANO_TEXT = re.compile(r'"(?:text|data)"\s*:\s*"')
_TASK = re.compile(r'"(?:annotations|completions)"\s*:\s*\[')
_TASK_DATA = re.compile(r'"data"\s*:\s*\{')
_REGION = re.compile(r'"start"\s*:\s*\d[^{}]{0,6000}"labels"\s*:\s*\[')
_LABELS = {label.value: label for label in Label} | {
    "authors": Label.AUTHOR,
    "date": Label.YEAR,
    "journal": Label.CONTAINER_TITLE,
    "pages": Label.PAGE,
}
_TEXT_KEYS = ("text", "data", "reference", "citation")
_BOOKKEEPING = {"annotator", "annotation_id", "created_at", "updated_at", "lead_time"}


class _Mark(NamedTuple):
    label: Label
    start: int
    end: int
    #: The marked words, where the tool saves them.
    quote: str | None


def looks_like(head: str) -> bool:
    return head.lstrip()[:1] in ("[", "{") and bool(
        (_DOCCANO.search(head) and _DOCCANO_TEXT.search(head))
        or (_TASK.search(head) and _TASK_DATA.search(head))
        or _REGION.search(head)
    )


def read(stream: BinaryIO, source: str, report: Report) -> Iterator[Reference]:
    from refmine.formats.csl import json_entries

    for number, entry in json_entries(stream, source, compose=False):
        try:
            yield _reference(jsonl.load_line(entry))
        except ValueError as error:
            report(Problem(source, f"line {number}", str(error), entry))


def _reference(entry: Any) -> Reference:
    if not isinstance(entry, dict):
        raise ValueError(worded("expected an object with a text and its labels"))
    is_task = isinstance(entry.get("data"), dict)
    data = entry["data"] if is_task else entry
    regions = _regions_of_task(entry) if is_task else _regions_of_row(entry)
    key = _text_key(data)
    jsonl.check_text(data[key])
    text, spans = _placed(data[key], sorted(map(_mark, regions), key=lambda mark: mark.start))
    check_spans(text, spans)
    columns = {
        name: unicodedata.normalize("NFC", str(value))
        for name, value in data.items()
        if type(value) in (str, int, float) and name != key and name not in _BOOKKEEPING
    }
    return Reference(text, spans, columns=columns)


def _text_key(data: dict[str, Any]) -> str:
    """Label Studio lets each project name it."""
    texts = {name: value for name, value in data.items() if isinstance(value, str)}
    if not texts:
        raise ValueError(worded('"text" is missing or blank'))
    named = (name for name in _TEXT_KEYS if name in texts)
    return next(named, max(texts, key=lambda name: len(texts[name])))


def _objects(value: Any) -> list[dict[str, Any]]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _regions_of_task(task: dict[str, Any]) -> list[Any]:
    """Of the annotation marked as ground truth, or else the latest. Predictions are not read."""
    annotations = _objects(task.get("annotations") or task.get("completions"))
    kept = [each for each in annotations if not each.get("was_cancelled")]
    kept.sort(key=lambda each: (bool(each.get("ground_truth")), str(each.get("updated_at", ""))))
    results = _objects(kept[-1].get("result")) if kept else []
    values = _objects([result.get("value") for result in results])
    return [value for value in values if "start" in value]


def _regions_of_row(row: dict[str, Any]) -> list[Any]:
    """doccano's rows, and Label Studio's JSON-MIN, in which each project names the key."""
    for key, value in row.items():
        is_named = key in ("label", "labels", "entities") and isinstance(value, list) and value
        if is_named or any("labels" in region for region in _objects(value)):
            return list(value)
    return []


def _mark(region: Any) -> _Mark:
    match region:
        case (
            [int(start), int(end), str(name)]
            | {"start_offset": int(start), "end_offset": int(end), "label": str(name)}
            | {"start": int(start), "end": int(end), "labels": [str(name)]}
        ):
            label = _LABELS.get(re.sub("[ _]", "-", name.strip().lower()))
            if label is None:
                raise ValueError(
                    worded(
                        "unknown label %(name)s; the labels are %(names)s",
                        name=f"{name!r:.40}",
                        names=", ".join(Label),
                    )
                )
            quote = region.get("text") if isinstance(region, dict) else None
            return _Mark(label, start, end, quote if isinstance(quote, str) else None)
    raise ValueError(
        worded(
            "a span needs a start, an end and one label, unlike %(region)s",
            region=f"{region!r:.80}",
        )
    )


def _placed(text: str, marks: list[_Mark]) -> tuple[str, tuple[Span, ...]]:
    """Whichever way of counting puts most edges between tokens.

    doccano's editor counts UTF-16 units, but keeps the code points of labels that were uploaded.
    Label Studio has counted both. And the file may have been decomposed since.
    """
    readings = []
    for form in dict.fromkeys((unicodedata.normalize("NFC", text), text)):
        units = accumulate((1 + (character > "\uffff") for character in form), initial=0)
        for offsets in (units, range(len(form) + 1)):
            places = {offset: place for place, offset in enumerate(offsets)}
            with suppress(LookupError):
                readings.append((form, tuple(_span(form, mark, places) for mark in marks)))
    if not readings:
        raise ValueError(
            worded("a span is empty, outside the text, or not on the words that it quotes")
        )
    return max(readings, key=lambda reading: _fit(*reading))


def _span(text: str, mark: _Mark, places: dict[int, int]) -> Span:
    """Without the white space that a selection takes in. Raises LookupError if it does not fit."""
    start, end = places[mark.start], places[mark.end]
    marked = text[start:end]
    if not marked.strip() or (mark.quote is not None and _bare(mark.quote) != _bare(marked)):
        raise LookupError
    return Span(mark.label, end - len(marked.lstrip()), start + len(marked.rstrip()))


def _bare(text: str) -> str:
    # Label Studio quotes a line break as a backslash and an n.
    return unicodedata.normalize("NFC", "".join(text.replace("\\n", "").split()))


def _fit(text: str, spans: tuple[Span, ...]) -> int:
    tokens = tokenize(text)
    starts, ends = {token.start for token in tokens}, {token.end for token in tokens}
    return sum((span.start in starts) + (span.end in ends) for span in spans)
