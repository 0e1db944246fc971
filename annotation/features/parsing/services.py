"""Parse what someone sent, and say what could not be parsed."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, BinaryIO

from django.utils.translation import gettext as _

from annotation.base.parsing import parse_each
from annotation.base.scans import few_scanned_pages
from annotation.base.segmenting import get_segmenter
from refmine.doubts import Doubt
from refmine.errors import Problem, RefmineError
from refmine.parsing import parse_stream
from refmine.reading import Split, read_references
from refmine.reference import MAX_REFERENCE_LENGTH, Reference
from refmine.segmenters import Segmenter

MAX_PASTED_REFERENCES = 1_000


@dataclass(frozen=True)
class Pasted:
    references: list[Reference]
    skipped: list[Problem]
    doubts: list[Doubt]


class TooManyError(RefmineError):
    def __init__(self) -> None:
        message = _("This page takes up to %(limit)s references at a time. Add more to a project.")
        super().__init__(message % {"limit": MAX_PASTED_REFERENCES})


def parse_texts(texts: Sequence[str], segmenter: Segmenter | None = None) -> list[dict[str, Any]]:
    """One result for each text, in order. A text that cannot be parsed gets an `error`."""
    return [
        reference.to_dict() | ({"error": fault} if fault else {})
        for reference, fault in parse_each(texts, segmenter)
    ]


def parse_for_export(texts: Sequence[str], segmenter: Segmenter) -> list[Reference]:
    """A text that cannot be parsed keeps its place, as a record whose note says why."""
    return [
        Reference(one.text[:MAX_REFERENCE_LENGTH], csl={"type": "document", "note": fault})
        if fault
        else one
        for one, fault in parse_each(texts, segmenter)
    ]


def parse_pasted(text: str, split: Split) -> Pasted:
    return parse_file(io.BytesIO(text.encode()), _("Pasted text"), split)


def parse_file(stream: BinaryIO, name: str, split: Split, column: str | None = None) -> Pasted:
    """Find the references and parse them. Raises RefmineError if the file is unusable."""
    references: list[Reference] = []
    skipped: list[Problem] = []
    doubts: list[Doubt] = []
    segmenter = get_segmenter()

    def keep(entries: list[Any], entry: Reference | Problem) -> None:
        entries.append(entry)
        if len(references) + len(skipped) > MAX_PASTED_REFERENCES:
            raise TooManyError

    report = partial(keep, skipped)
    for reference in read_references(
        stream,
        name,
        split=split,
        report=report,
        column=column,
        segmenter=segmenter,
        progress=few_scanned_pages,
        warn=doubts.append,
    ):
        keep(references, reference)
    return Pasted(list(parse_stream(references, segmenter)), skipped, doubts)
