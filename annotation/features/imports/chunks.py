"""References as a chunk stores them."""

from typing import Any

from annotation.base.jobs.attempts import storable
from annotation.core.references import spans
from refmine.reference import Reference


def packed(reference: Reference) -> dict[str, Any]:
    values = reference.to_dict() | {
        "spans": spans.stored(reference.spans),
        "csl": None,
        # As pairs, since PostgreSQL sorts an object's keys.
        "columns": [[name, str(cell)] for name, cell in reference.columns.items()],
    }
    return {name: made_storable(value) for name, value in values.items()}


def made_storable(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: made_storable(each) for name, each in value.items()}
    if isinstance(value, list):
        return [made_storable(each) for each in value]
    return storable(value) if isinstance(value, str) else value


def unpacked(stored: dict[str, Any]) -> Reference:
    loaded: dict[str, Any] = {
        "spans": spans.loaded(stored["spans"]),
        "unknown": tuple((start, end) for start, end in stored.get("unknown", ())),
        "columns": dict(stored["columns"]),
    }
    return Reference(**stored | loaded)
