"""Joining and splitting the paste page's results. Positions count from 1."""

from dataclasses import replace

from django.utils.translation import gettext as _

from annotation.base.segmenting import get_segmenter
from annotation.core.references import sources
from annotation.features.parsing.services import MAX_PASTED_REFERENCES, Pasted, TooManyError
from refmine.errors import RefmineError
from refmine.inputs.plain import length_fault
from refmine.parsing import parse_stream
from refmine.reference import Reference


def join(pasted: Pasted, position: int) -> Pasted:
    """Make one reference of this one and the next."""
    first, second = pasted.references[position - 1 : position + 1]
    if cause := length_fault(text := f"{first.text} {second.text}"):
        raise RefmineError(cause)
    source = sources.joined(*(dict(each.source or {}) for each in (first, second)))
    return _replaced(pasted, position, 2, [replace(first, text=text, source=source)])


def split(pasted: Pasted, position: int, broken: str) -> Pasted:
    """`broken` is the reference's text, with a line break before each further reference."""
    reference = pasted.references[position - 1]
    texts = [text for line in broken.splitlines() if (text := line.strip())]
    if "".join(broken.split()) != "".join(reference.text.split()):
        raise RefmineError(_("Only add line breaks here. To change the text, edit it above."))
    if len(texts) < 2:
        raise RefmineError(_("Put a line break where the next reference starts."))
    if len(pasted.references) + len(texts) - 1 > MAX_PASTED_REFERENCES:
        raise TooManyError
    parts, left = [], sum(map(len, texts))
    rest: sources.Source | None = dict(reference.source or {})
    for text in texts:
        source, rest = sources.cut(rest, len(text) / left) if len(text) < left else (rest, None)
        parts.append(replace(reference, text=" ".join(text.split()), source=source))
        left -= len(text)
    return _replaced(pasted, position, 1, parts)


def _replaced(pasted: Pasted, position: int, count: int, new: list[Reference]) -> Pasted:
    """All are parsed again, since a ditto dash or an `ibid.` depends on the entries before it."""
    before, after = pasted.references[: position - 1], pasted.references[position - 1 + count :]
    references = _renumbered([*before, *new, *after])

    def moved(old: int) -> int:
        return old if old <= position else max(old + len(new) - count, position)

    doubts = [
        replace(doubt, position=doubt.position and moved(doubt.position))
        for doubt in pasted.doubts
        if (doubt.kind, doubt.position) != ("two-in-one", position) or len(new) == 1
    ]
    return Pasted(list(parse_stream(references, get_segmenter())), pasted.skipped, doubts)


def _renumbered(references: list[Reference]) -> list[Reference]:
    """Each document of an archive counts on its own."""
    counts: dict[tuple[object, object], int] = {}
    renumbered = []
    for reference in references:
        source = dict(reference.source or {})
        document = source.get("name"), source.get("record")
        source["position"] = counts[document] = counts.get(document, 0) + 1
        renumbered.append(replace(reference, source=source, refers_to=None))
    return renumbered
