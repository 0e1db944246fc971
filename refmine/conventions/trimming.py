"""Take outer punctuation and markers off a span."""

import re

from refmine.conventions.markers import LEADING, TRAILING
from refmine.reference import Label, Span

_BRACKETS = {"(": ")", "[": "]", "{": "}", "（": "）", "<": ">", "《": "》", "「": "」"}
_QUOTES = {"“": "”", "„": "“", "«": "»", "»": "«", "‘": "’", '"': '"'}
_CLOSER_OF = _BRACKETS | _QUOTES
_OUTER = frozenset(".,;:-‐‑–—―_/\\|*•·'`´’‚‟=，．。：；、°º…").union(
    _CLOSER_OF, _CLOSER_OF.values()
)
_ADDRESS_ENDINGS = frozenset("/=_-")
_DITTO = re.compile(r"[-_–—―]+(?: [-_–—―]+)*")
_LONGEST_MARKER = 40


def trim(text: str, span: Span, *, markers: bool = True) -> Span | None:
    """The span without its outer punctuation and markers; None if nothing is left."""
    label, start, end, confidence = span
    if label == Label.AUTHOR and not any(character.isalnum() for character in text[start:end]):
        ditto = _DITTO.search(text, start, end)
        return Span(label, *ditto.span(), confidence) if ditto else None
    start, end = (_strip_markers if markers else _strip_punctuation)(text, label, start, end)
    if not any(character.isalnum() for character in text[start:end]):
        return None
    return Span(label, *_restore_partners(text, start, end, span), confidence)


def _strip_markers(text: str, label: Label, start: int, end: int) -> tuple[int, int]:
    leading, trailing = LEADING.get(label), TRAILING.get(label)
    while True:
        start, end = _strip_punctuation(text, label, start, end)
        if leading and (marker := leading.match(text, start, end)):
            start = marker.end()
        elif trailing and (marker := trailing.search(text, max(start, end - _LONGEST_MARKER), end)):
            end = marker.start()
        else:
            return start, end


def _strip_punctuation(text: str, label: Label, start: int, end: int) -> tuple[int, int]:
    kept = _ADDRESS_ENDINGS if label == Label.URL else frozenset()
    while start < end and _is_outer(text[start]):
        start += 1
    while start < end and _is_outer(text[end - 1]) and text[end - 1] not in kept:
        end -= 1
    return start, end


def _is_outer(character: str) -> bool:
    return character in _OUTER or character.isspace()


def _restore_partners(text: str, start: int, end: int, original: Span) -> tuple[int, int]:
    """Take back a stripped bracket or quotation mark whose partner is inside the span."""
    inside = text[start:end]
    for opener, closer in _CLOSER_OF.items():
        if opener not in inside and closer not in inside:
            continue
        if opener == closer:
            unopened = inside.count(opener) % 2 == 1 and opener in text[original.start : start]
            unclosed = inside.count(opener) % 2 == 1 and not unopened
        else:
            unopened = closer in inside.partition(opener)[0] and closer != "’"
            unclosed = opener in inside.rpartition(closer)[2]
        if unopened and (found := text.rfind(opener, max(original.start, start - 2), start)) >= 0:
            start = found
        if unclosed and (found := text.find(closer, end, min(original.end, end + 3))) >= 0:
            end = found + 1
    return start, end
