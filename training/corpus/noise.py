"""Seeded damage of the kinds that typing, PDFs and OCR do, with the spans kept right."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from random import Random

from refmine.records.work_keys import work_of
from refmine.reference import MAX_REFERENCE_LENGTH, Label, Reference

#: Replace text[start:end] with a string. Only an omission may cross the edge of a span.
Edit = tuple[int, int, str]

_CONFUSIONS = {
    **{"rn": "m", "m": "rn", "cl": "d", "fi": "ﬁ", "fl": "ﬂ", "li": "h", "l": "1", "1": "l"},
    **{"I": "l", "O": "0", "0": "O", "S": "5", "5": "S", "B": "8", "8": "B", "e": "c", "c": "e"},
    **{"h": "b", "u": "n", "i": "í", "á": "a", "é": "e", "í": "i", "ó": "6", "ú": "u", "ñ": "fi"},
    **{"ã": "a", "õ": "o", "ç": "c", "ü": "ii", "ö": "o", "ä": "a", "è": "e"},
}
# Never the first or last character of a word, which could fuse it with the next token.
_CONFUSABLE = re.compile(rf"(?<=\w)(?:{'|'.join(_CONFUSIONS)})(?=\w)")
_SPACE_OR_MARK = re.compile(r"(?<=[.,;:)]) | (?=\()|[.,;:()]")
_MARK = re.compile(r"[.,;:]")
_LONG_WORD = re.compile(r"[^\W\d_]{6,}")
_OPENING = re.compile(r"""[(\[«„<]|(?<=\s)["“‘]""")
_CLOSING = re.compile(r"""[)\]»”’>]|(?<!\s)["“]""")
_NAMES = (Label.AUTHOR, Label.EDITOR, Label.TRANSLATOR)


def add_noise(references: Iterable[Reference], level: float, seed: int = 0) -> Iterator[Reference]:
    """Damage each reference. The result depends on its text and the seed, not on its position."""
    for reference in references:
        rng = Random(f"{seed} {reference.text}".encode(errors="replace"))
        yield damage(reference, level, rng)


def damage(reference: Reference, level: float, rng: Random) -> Reference:
    """At level 0 nothing changes; at 1 nearly every reference is damaged in several ways."""
    if not 0 <= level <= 1:
        raise ValueError(f"the noise level must lie between 0 and 1, not {level}")
    damaged = reference
    for chance, find_edits in KINDS.values():
        if rng.random() < chance * level:
            damaged = apply_edits(damaged, find_edits(damaged, level, rng))
    if damaged is reference or len(damaged.text) > MAX_REFERENCE_LENGTH:
        return reference
    # The damaged title would name another work.
    return replace(damaged, work=work_of(reference))


def _omit_field(reference: Reference, level: float, rng: Random) -> list[Edit]:
    """Drop a field with the wording before it and the brackets or quotation marks around it."""
    text, spans = reference.text, reference.spans
    choices = [index for index in range(1, len(spans)) if spans[index].label not in _NAMES]
    if len(spans) < 3 or not choices:
        return []
    index = rng.choice(choices)
    start, span = spans[index - 1].end, spans[index]
    limit = spans[index + 1].start if index + 1 < len(spans) else len(text)
    start = max([start, *(mark.end() for mark in _CLOSING.finditer(text, start, span.start))])
    end = span.end
    if _OPENING.search(text, start, span.start):
        if not (closing := _CLOSING.search(text, end, limit)):
            return []
        end = closing.end()
    if any(low < end and start < high for low, high in reference.unknown):
        return []
    if text[start - 1] == "." == text[end : end + 1]:
        end += 1
    return [(start, end, " " if text[end : end + 1].isalnum() else "")]


def _change_spaces(reference: Reference, level: float, rng: Random) -> list[Edit]:
    return [
        (start, end, "") if found == " " else (at := rng.choice((start, end)), at, " ")
        for start, end, found in _some(_SPACE_OR_MARK, reference.text, 0.1 + 0.2 * level, rng)
        if not _inside_address(reference, start) or rng.random() < 0.2
    ]


def _change_punctuation(reference: Reference, level: float, rng: Random) -> list[Edit]:
    """Lose, swap or double the marks between fields, and put one where there was only a space."""
    text, edits = reference.text, []
    for before, after in pairwise(reference.spans):
        if rng.random() > 0.15 + 0.25 * level:
            continue
        if mark := _MARK.search(text, before.end, after.start):
            lost = "" if text[mark.end()] == " " else " "
            edits.append((*mark.span(), rng.choice((lost, lost, ",", ".", ";", mark[0] * 2))))
        else:
            edits.append((before.end, before.end, rng.choice(",.")))
    return edits


def _misread(reference: Reference, level: float, rng: Random) -> list[Edit]:
    found = _some(_CONFUSABLE, reference.text, 0.02 + 0.06 * level, rng)
    return [(start, end, _CONFUSIONS[letters]) for start, end, letters in found]


def _hyphenate(reference: Reference, level: float, rng: Random) -> list[Edit]:
    return [
        (at := rng.randint(start + 2, end - 3), at, rng.choice(("- ", "- ", "-")))
        for start, end, _ in _some(_LONG_WORD, reference.text, 0.08 + 0.1 * level, rng)
    ]


def _upper_case(reference: Reference, level: float, rng: Random) -> list[Edit]:
    fields = (Label.AUTHOR, Label.TITLE, Label.CONTAINER_TITLE)
    chosen = rng.choice([*([label] for label in fields), [*fields, *_NAMES, Label.PUBLISHER]])
    return [
        (start, end, upper)
        for label, start, end, _ in reference.spans
        if label in chosen and len(upper := reference.text[start:end].upper()) == end - start
    ]


#: Each kind of damage, and its chance of striking a reference at level 1.
KINDS: dict[str, tuple[float, Callable[[Reference, float, Random], list[Edit]]]] = {
    "omission": (0.5, _omit_field),
    "punctuation": (0.7, _change_punctuation),
    "spaces": (0.7, _change_spaces),
    "hyphens": (0.5, _hyphenate),
    "ocr": (0.6, _misread),
    "upper-case": (0.25, _upper_case),
}


def _some(pattern: re.Pattern[str], text: str, share: float, rng: Random) -> list[Edit]:
    return [(*match.span(), match[0]) for match in pattern.finditer(text) if rng.random() < share]


def _inside_address(reference: Reference, position: int) -> bool:
    return any(
        span.start <= position < span.end and span.label in (Label.URL, Label.DOI)
        for span in reference.spans
    )


def apply_edits(reference: Reference, edits: list[Edit]) -> Reference:
    """Make edits that are in order and apart. An insertion at a span's edge stays outside it."""
    if not edits:
        return reference
    text = reference.text
    for start, end, new in reversed(edits):
        text = text[:start] + new + text[end:]

    def moved(low: int, high: int) -> tuple[int, int]:
        return (
            low + sum(len(new) - (end - start) for start, end, new in edits if end <= low),
            high + sum(len(new) - (end - start) for start, end, new in edits if start < high),
        )

    spans = []
    for span in reference.spans:
        if not any(start < span.start and span.end <= end for start, end, _ in edits):
            low, high = moved(span.start, span.end)
            spans += [span._replace(start=low, end=high)] if low < high else []
    unknown = tuple(
        (low, high) for low, high in (moved(*u) for u in reference.unknown) if low < high
    )
    return replace(reference, text=text, spans=tuple(spans), unknown=unknown)
