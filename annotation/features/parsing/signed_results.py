"""The page keeps its own results, so that exporting them needs no storage and no second parse."""

from collections.abc import Sequence

from django.core import signing
from django.core.exceptions import BadRequest

from refmine.formats import jsonl
from refmine.reference import Reference

_SALT = "parsing.results"


def pack(references: Sequence[Reference]) -> str:
    entries = [reference.to_dict() | {"verbatim": True} for reference in references]
    return signing.dumps(entries, salt=_SALT, compress=True)


def unpack(packed: str) -> list[Reference]:
    """Signed, so the records are the server's own and expand no further than they once were."""
    try:
        return [jsonl.from_dict(entry) for entry in signing.loads(packed, salt=_SALT)]
    except (signing.BadSignature, ValueError) as error:
        raise BadRequest from error
