"""The Linked Books corpus (Colavizza and Romanello 2017), brought to our labels.

It has a token a line: the word, its field, the kind of source and the reference's extent. Its
labels are coarser than ours and often wrong, so only references of a plausible shape are kept,
and words whose label is in doubt get none.
"""

import gzip
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from refmine.conventions.trimming import trim
from refmine.errors import InputError
from refmine.reference import Label, Reference, Span

#: A letter for each field, in which the shapes below are written.
_LETTERS = {
    **{"author": "A", "title": "T", "publicationplace": "L", "publisher": "P", "year": "Y"},
    **{"pagination": "G", "volume": "V", "tomo": "V", "abbreviation": "B", "conjunction": "i"},
    **{"publicationnumber-year": "N", "archive_lib": "R", "date": "W", "o": "i"},
    **dict.fromkeys(
        ("archivalreference", "box", "registry", "folder", "filza", "cartulation", "foliation"), "S"
    ),
}
_SHAPES = re.compile(
    r"Y?[AB]?TA?V?(?:iA?TA?V?)?V?(?:LP?|PL)Y?V?\??G?"  # a book, or a part of one
    r"|[AB]T(?:i?[TP])?N\??Y?G"  # an article
    r"|AT?BV?G|BV?G|ATG"  # a short form
    r"|RS\??S?W?"  # a document in an archive
)
_LABELS = {
    **{"L": Label.LOCATION, "P": Label.PUBLISHER, "R": Label.PUBLISHER},
    **{"W": Label.YEAR, "S": Label.IDENTIFIER},
}
_NUMBERS = {
    "Y": (Label.YEAR, re.compile(r"\W*(1[4-9]\d\d(?: ?- ?\d{2,4})?|20\d\d)\W*$")),
    "G": (Label.PAGE, re.compile(r"(?:pp?|pagg?)?\W*(\d+(?: ?[-—] ?\d+)?)\b")),
    "V": (Label.VOLUME, re.compile(r"(?:[Vv]o[li]|t|tomo)?\W*(\d+|[IVX]+)\W*$")),
}
_EDITED_BY = re.compile(r"(?:a )?(?:cura|c\.) di |(?:edited by|eds?\.|éd\.|hrsg\. von) ")
_OTHER_ROLE = re.compile(r"cura|\b(?:di|by|ed|trad|con)\b")
#: Where a title runs on into its container, its volumes or its edition.
_TITLE_END = re.compile(
    r"[,.»”] (?:in\b|[«“\"]|a$|\d+ vo|vo[li]|[IVX]+,|\d\S* ed|ed\.|a c\b|a cura|trad|estr|catal)"
    r"|,? (?:op\. )?cit\b"
)
_NEXT_MARKER = re.compile(r"[,.] (?:pp?|vo[li]|t|a|in)\W*$")
_SPACED_OPENING = re.compile(r"(?<=[(\[“‘]) | (?=”)|(?<=\w) (?=[’'] )|(?<=\w [’']) ")
_SPACED_DASH = re.compile(r"(?<=[a-zà-ù]) - (?=[a-zà-ù])|(?<=\d) (?=- \d)|(?<=\d -) (?=\d)")


class _Field(NamedTuple):
    letter: str
    start: int
    end: int


def read_linked_books(path: Path) -> Iterator[Reference]:
    try:
        content = path.read_bytes()
        text = (gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content).decode()
    except (OSError, EOFError, UnicodeDecodeError) as error:
        raise InputError(str(path), None, f"cannot be read: {error}") from None
    tokens: list[tuple[str, str]] = []
    for row in (row for row in map(str.split, text.splitlines()) if len(row) == 4):
        word, field, _, extent = row
        if extent == "b-r" or (tokens and extent != "o"):
            tokens = [*(tokens if extent != "b-r" else ()), (word, _LETTERS.get(field, "?"))]
        if extent == "e-r" and tokens and (reference := _reference(tokens)):
            yield reference
        if extent in ("e-r", "o"):
            tokens = []


def _reference(tokens: list[tuple[str, str]]) -> Reference | None:
    # The corpus has lost its spacing. Half is mended, and half is left as OCR leaves it.
    is_mended = crc32(repr(tokens).encode()) % 2 == 0
    text, fields = "", []
    for letter, group in groupby(tokens, key=lambda token: token[1]):
        value = re.sub(r" (?=[.,;:)\]])", "", " ".join(word for word, _ in group))
        if is_mended:
            value = _SPACED_DASH.sub("", _SPACED_OPENING.sub("", value))
        text += " " if text and value[0] not in ".,;:)]" else ""
        fields.append(_Field(letter, len(text), len(text) + len(value)))
        text += value
    shape = "".join(field.letter for field in fields)
    if not _SHAPES.fullmatch(shape):
        return None
    spans = (_span(text, field, shape[:index], shape) for index, field in enumerate(fields))
    trimmed = tuple(filter(None, (trim(text, span, markers=False) for span in spans if span)))
    return Reference(text, trimmed) if len(trimmed) > 1 else None


def _span(text: str, field: _Field, before: str, shape: str) -> Span | None:
    letter, start, end = field
    if letter in _NUMBERS:
        label, pattern = _NUMBERS[letter]
        number = pattern.match(text, start, end)
        return number and Span(label, *number.span(1))
    if marker := _NEXT_MARKER.search(text, start, end):
        field = field._replace(end=(end := marker.start()))
    if letter == "A":
        return _people(text, field, before)
    if letter == "B":
        is_ditto = text[start:end].lower().startswith(("id", "ead"))
        return Span(Label.AUTHOR if is_ditto else Label.NOTE, start, end)
    if letter == "T" or (letter == "P" and "N" in shape):
        return _title(text, field, before, shape)
    if letter == "S" and "S" in before:
        return None
    return Span(_LABELS[letter], start, end) if letter in _LABELS else None


def _people(text: str, field: _Field, before: str) -> Span | None:
    _, start, end = field
    if marker := _EDITED_BY.match(text, start, end):
        return Span(Label.EDITOR, marker.end(), end)
    if "T" in before or _OTHER_ROLE.search(text, start, end):
        return None
    return Span(Label.AUTHOR, start, end)


def _title(text: str, field: _Field, before: str, shape: str) -> Span | None:
    _, start, end = field
    if runs_on := _TITLE_END.search(text, start + 2, end):
        end = runs_on.start() + 1
    elif "N" in shape and shape.count("T") + shape.count("P") == 1:
        return None  # The journal is somewhere inside.
    return Span(Label.CONTAINER_TITLE if "T" in before else Label.TITLE, start, end)
