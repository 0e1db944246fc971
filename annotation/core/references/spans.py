"""Spans as they are stored, [label, start, end, confidence], and what is done to them."""

from collections.abc import Iterable
from typing import Any

from rapidfuzz.distance import Levenshtein

from refmine.errors import RefmineError
from refmine.reference import Label, Span, check_spans

Spans = list[list[Any]]

#: Stored in `Entry.corrected`, so a new label must come last in `Label`.
LABEL_BITS = {label.value: 1 << index for index, label in enumerate(Label)}


def stored(spans: Iterable[Span]) -> Spans:
    return [[str(label), start, end, confidence] for label, start, end, confidence in spans]


def loaded(spans: Spans) -> tuple[Span, ...]:
    return tuple(Span(Label(label), *rest) for label, *rest in spans)


def as_dicts(spans: Spans) -> list[dict[str, Any]]:
    return [dict(zip(Span._fields, span, strict=True)) for span in spans]


def checked(text: str, given: Iterable[dict[str, Any]], before: Spans) -> Spans:
    """A client's spans, in order. Those that it left as they were keep their confidence."""
    confidences = {(label, start, end): confidence for label, start, end, confidence in before}
    keys = [(span["label"], span["start"], span["end"]) for span in given]
    spans = [[*key, confidences.get(key)] for key in sorted(keys, key=lambda key: key[1:])]
    try:
        check_spans(text, loaded(spans))
    except ValueError as error:
        raise RefmineError(f"spans: {error}") from error
    return spans


def vouched(spans: Spans) -> Spans:
    """Without the model's doubts, now that a person has checked them."""
    return [[label, start, end, None] for label, start, end, _ in spans]


def changed_labels(before: Spans, after: Spans) -> list[str]:
    different = {tuple(span[:3]) for span in before} ^ {tuple(span[:3]) for span in after}
    return sorted({span[0] for span in different}, key=LABEL_BITS.__getitem__)


def values_of(label: Label, text: str, spans: Spans) -> list[str]:
    return [text[start:end] for name, start, end, _ in spans if name == label]


def shifted(spans: Spans, by: int) -> Spans:
    return [[label, start + by, end + by, confidence] for label, start, end, confidence in spans]


def cut(spans: Spans, start: int, end: int) -> Spans:
    """The spans of `text[start:end]`."""
    parts = ([label, max(first, start), min(last, end), p] for label, first, last, p in spans)
    return shifted([part for part in parts if part[1] < part[2]], -start)


def carried(spans: Spans, old: str, new: str) -> Spans:
    """The spans of a text after it has been edited. One whose text is all gone is dropped."""
    starts, ends = _alignment(old, new)
    result: Spans = []
    for label, old_start, old_end, confidence in spans:
        start, end = starts[old_start], ends[old_end - 1]
        if start >= end:
            continue
        # Letters typed on to a field's first or last word belong to the field.
        while _is_inside_word(new, start) and not _is_inside_word(old, old_start):
            start -= 1
        while _is_inside_word(new, end) and not _is_inside_word(old, old_end):
            end += 1
        start = max(start, result[-1][2] if result else 0)
        value = new[start:end]
        if value.strip():
            start += len(value) - len(value.lstrip())
            result.append([label, start, start + len(value.strip()), confidence])
    return result


def _alignment(old: str, new: str) -> tuple[list[int], list[int]]:
    """Where each character of the old text starts and ends in the new."""
    starts: list[int] = []
    ends: list[int] = []
    for step in Levenshtein.opcodes(old, new):
        start, end = step.dest_start, step.dest_end
        if step.tag == "delete":
            gone = [start] * (step.src_end - step.src_start)
            starts += gone
            ends += gone
        elif step.tag != "insert":
            starts += range(start, end)
            ends += range(start + 1, end + 1)
    return starts, ends


def _is_inside_word(text: str, offset: int) -> bool:
    pair = text[offset - 1 : offset + 1] if offset else ""
    # Chinese and Japanese, from U+2E80 on, have no spaces to tell where a word ends.
    return len(pair) == 2 and (pair.isalpha() or pair.isdecimal()) and max(pair) < "\u2e80"
