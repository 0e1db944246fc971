"""CORA (McCallum et al.), with its tags mapped as in Table 3.1 of the thesis."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from refmine.conventions import normalise
from refmine.errors import Problem, Report, worded
from refmine.inputs.decoding import open_text
from refmine.inputs.plain import length_fault
from refmine.inputs.streams import numbered_lines
from refmine.reference import MAX_REFERENCE_LENGTH, Label, Reference, Span

_LABELS = {
    **{name: Label(name) for name in ("author", "title", "publisher", "volume", "year")},
    **dict.fromkeys(("booktitle", "journal"), Label.CONTAINER_TITLE),
    "date": Label.YEAR,
    "pages": Label.PAGE,
}
#: The table removes the first four and does not map the others.
_UNSCORED = (
    "tech",
    "institution",
    "editor",
    "note",
    "address",
    "location",
    "month",
    "type",
    "notes",
)
_MAX_ENTRY_LENGTH = 4 * MAX_REFERENCE_LENGTH
_SEPARATOR = re.compile(r"<NEWREFERENCE>\d*", re.IGNORECASE)
_TAG = re.compile(r"<(/?[A-Za-z]+)>")
_TAGGED_LINE = re.compile(r"\s*<(author|title|editor)> [^<\n]+</\1> ?<\w+> ")
#: An entry opens with the key of the cited work, and then perhaps its number in the list.
_CLUSTER_KEY = re.compile(r"^\s*[^\s<]+")
_NUMBERING = re.compile(r"\[?(\d+)[.\]]*")


def looks_like(head: str) -> bool:
    return bool(_SEPARATOR.search(head[:2000]) or _TAGGED_LINE.match(head))


def read(
    stream: BinaryIO, source: str, report: Report, *, keep_markers: bool = False
) -> Iterator[Reference]:
    """With `keep_markers`, fields stay as they are tagged, `pp.` and `In` included."""
    for number, entry in _entries(stream, source):
        try:
            yield _reference(entry, keep_markers)
        except ValueError as error:
            report(Problem(source, f"line {number}", str(error), entry.strip()))


def _entries(stream: BinaryIO, source: str) -> Iterator[tuple[int, str]]:
    """What follows each <NEWREFERENCE>; in ParsCit's copy, which has none, each line."""
    start, entry, separated = 0, "", False
    for number, line in numbered_lines(open_text(stream, source), _MAX_ENTRY_LENGTH):
        for position, part in enumerate(_SEPARATOR.split(line.replace("<br>", ""))):
            separated = separated or position > 0
            if entry and (position or not separated):
                yield start, entry
                entry = ""
            if part.strip() and len(entry) <= _MAX_ENTRY_LENGTH:
                start, entry = start if entry else number, f"{entry} {part}"
    if entry:
        yield start, entry


def _reference(entry: str, keep_markers: bool) -> Reference:
    if len(entry) > _MAX_ENTRY_LENGTH:
        raise ValueError(worded("the entry has over %(limit)s characters", limit=_MAX_ENTRY_LENGTH))
    text, spans, unknown = "", [], []
    for tag, content in _parts(_CLUSTER_KEY.sub("", entry)):
        if content := " ".join(content.replace("\0", " ").split()):
            text += " " if text and content[0] not in ".,;:)" else ""
            stretch = len(text), len(text := text + content)
            if tag in _LABELS:
                spans.append(Span(_LABELS[tag], *stretch))
            elif tag:
                unknown.append(stretch)
            elif not stretch[0] and (number := _NUMBERING.fullmatch(content)):
                spans.append(Span(Label.NUMBER, *number.span(1)))
    if not spans:
        raise ValueError(worded("the entry has none of the tags that are mapped"))
    if cause := length_fault(text):
        raise ValueError(cause)
    kept = tuple(spans) if keep_markers else normalise(text, spans)
    return Reference(text, kept, unknown=tuple(unknown))


def _parts(entry: str) -> Iterator[tuple[str, str]]:
    """Each stretch of text after the tag that it is under, which may be none."""
    opening, *rest = _TAG.split(entry)
    yield "", opening
    current = ""
    for tag, content in zip(map(str.lower, rest[::2]), rest[1::2], strict=True):
        if current and tag != f"/{current}":
            raise ValueError(
                worded(
                    "<%(current)s> is followed by <%(tag)s>, not by </%(current)s>",
                    current=current,
                    tag=tag,
                )
            )
        if not current and tag.startswith("/"):
            raise ValueError(worded("<%(tag)s> closes nothing", tag=tag))
        if not current and tag not in _LABELS and tag not in _UNSCORED:
            raise ValueError(worded("<%(tag)s> is not a CORA tag", tag=tag))
        current = "" if current else tag
        yield current, content
    if current:
        raise ValueError(worded("<%(current)s> is never closed", current=current))
