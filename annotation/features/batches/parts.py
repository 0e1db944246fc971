"""Write a batch's result in parts, and read it back with one part in memory."""

import json
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import asdict

from annotation.features.batches.models import Batch, Chunk, Part
from refmine.errors import Problem, RefmineError
from refmine.formats import jsonl
from refmine.parsing import Stretch
from refmine.reference import Reference

_LISTED = ("text", "style", "work", "columns")


def new_part(batch: Batch, problems: Iterable[Problem]) -> Part:
    report = (jsonl.dump(asdict(problem)) + b"\n" for problem in problems)
    return Part(batch=batch, references=packed_references([]), problems=_packed(report))


def new_chunk(part: Part, stretch: Stretch) -> Chunk:
    rows = [{"text": each.text, **each.origin()} for each in stretch.references]
    packed = _packed([json.dumps(rows).encode()])
    return Chunk(part=part, batch=part.batch, lead_in=stretch.lead_in, references=packed)


def stretch_of(chunk: Chunk) -> Stretch:
    rows = json.loads(zlib.decompress(chunk.references))
    # Release 0.1.0 left lists, which a job that it queued still has.
    named = (row if isinstance(row, dict) else dict(zip(_LISTED, row, strict=True)) for row in rows)
    return Stretch([Reference(**row) for row in named], chunk.lead_in)


def packed_references(parsed: Iterable[Reference]) -> bytes:
    return _packed(jsonl.write(parsed))


def lines(batch: Batch, field: str) -> Iterator[bytes]:
    """The JSON Lines of `references` or `problems`, a part at a time."""
    for pk in list(batch.parts.order_by("pk").values_list("pk", flat=True)):
        packed = Part.objects.filter(pk=pk).values_list(field, flat=True).first()
        if packed is None:  # a download must break off rather than seem whole
            raise RefmineError("The batch was deleted while it was being fetched.")
        yield zlib.decompress(packed)


def references(batch: Batch) -> Iterator[Reference]:
    for part in lines(batch, "references"):
        yield from map(_reference, part.splitlines())


def _reference(line: bytes) -> Reference:
    return jsonl.from_dict(json.loads(line))


def _packed(pieces: Iterable[bytes]) -> bytes:
    return zlib.compress(b"".join(pieces), level=3)
