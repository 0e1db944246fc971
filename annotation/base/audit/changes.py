"""What a request or a command changed, in terms that cannot hold a secret.

Values are kept only for switches, numbers, choices and links to other objects. Of a free text,
which may be a password or a key, only the fact that it changed is kept.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal

from django.db import models

_PLAIN = (models.BooleanField, models.IntegerField, models.FloatField, models.ForeignKey)
_changes: ContextVar[list[dict[str, Any]] | None] = ContextVar("audit_changes", default=None)


@contextmanager
def collecting() -> Iterator[list[dict[str, Any]]]:
    """Gather what the block records. Outside such a block, as in a job, nothing is recorded."""
    token = _changes.set(changes := list[dict[str, Any]]())
    try:
        yield changes
    finally:
        _changes.reset(token)


def record(verb: Literal["created", "changed", "deleted"], row: models.Model, *what: str) -> None:
    """Call it after creating or changing a row, or before deleting it. `what` names the change."""
    _add(verb, row, _differences(row, None) if verb == "created" else dict.fromkeys(what))


def save(row: models.Model, update_fields: Collection[str] | None = None) -> None:
    """`row.save()`, recording each field's value before and after."""
    before = row.__class__._default_manager.filter(pk=row.pk).values().first()
    only = update_fields if before else None
    row.save(update_fields=only)
    _add("changed" if before else "created", row, _differences(row, before, only))


def update(row: models.Model, values: dict[str, Any]) -> None:
    """Set these fields and `save` them."""
    for name, value in values.items():
        setattr(row, name, value)
    save(row, values)


def _add(verb: str, row: models.Model, fields: dict[str, Any]) -> None:
    if (changes := _changes.get()) is not None:
        identity = {"model": row._meta.label_lower, "id": str(row.pk), "name": str(row)[:200]}
        changes.append({"verb": verb, **identity, "fields": fields})


def _differences(
    row: models.Model, before: dict[str, Any] | None, only: Collection[str] | None = None
) -> dict[str, list[Any] | None]:
    """Each field's values before and after, or None where they are withheld."""
    fields: dict[str, list[Any] | None] = {}
    for field in row._meta.concrete_fields:
        if field.primary_key or (only and field.name not in only):
            continue
        new = getattr(row, field.attname)
        is_plain = isinstance(field, _PLAIN) or bool(field.choices)
        if before is None:
            if is_plain and new not in (None, "", field.get_default()):
                fields[field.name] = [None, _as_json(new)]
        elif new != (old := before[field.attname]) and not isinstance(field, models.DateField):
            fields[field.name] = [_as_json(old), _as_json(new)] if is_plain else None
    return fields


def _as_json(value: Any) -> Any:
    return value if isinstance(value, int | None) else str(value)
