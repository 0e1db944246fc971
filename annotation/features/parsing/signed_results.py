"""The page keeps its own results, so that exporting them needs no storage and no second parse."""

from collections.abc import Sequence

from django.core import signing
from django.core.exceptions import BadRequest

from annotation.features.parsing.services import Pasted
from refmine.doubts import Doubt
from refmine.errors import Problem
from refmine.formats import jsonl
from refmine.reference import Reference

_SALT, _REMARKS_SALT = "parsing.results", "parsing.remarks"
_SHOWN_TEXT = 200


def pack(references: Sequence[Reference]) -> str:
    entries = [reference.to_dict() | {"verbatim": True} for reference in references]
    return signing.dumps(entries, salt=_SALT, compress=True)


def unpack(packed: str) -> list[Reference]:
    """Signed, so the records are the server's own and expand no further than they once were."""
    try:
        return [jsonl.from_dict(entry) for entry in signing.loads(packed, salt=_SALT)]
    except (signing.BadSignature, ValueError) as error:
        raise BadRequest from error


def pack_remarks(pasted: Pasted) -> str:
    """What the page says above its results, which it must say again after a join or a split."""
    skipped = [(one.source, one.place, one.cause, one.text[:_SHOWN_TEXT]) for one in pasted.skipped]
    doubts = [doubt.to_dict() for doubt in pasted.doubts]
    return signing.dumps([skipped, doubts], salt=_REMARKS_SALT, compress=True)


def unpack_with_remarks(packed: str, remarks: str) -> Pasted:
    try:
        skipped, doubts = signing.loads(remarks, salt=_REMARKS_SALT)
    except signing.BadSignature as error:
        raise BadRequest from error
    return Pasted(unpack(packed), [Problem(*one) for one in skipped], [Doubt(**d) for d in doubts])
