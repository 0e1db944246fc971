"""What saving or deleting an object changed, in terms that cannot hold a secret.

Values are kept only for switches, numbers, choices and links to other objects. Of a free text,
which may be a password or a key, only the fact that it changed is kept.
"""

from typing import Any, Literal, TypedDict

from django.db import models

from annotation.base.jobs.attempts import storable

Verb = Literal["created", "changed", "deleted"]

_PLAIN = (models.BooleanField, models.IntegerField, models.FloatField, models.ForeignKey)
_MAX_NAME = 200


class Change(TypedDict):
    verb: Verb
    model: str
    id: str
    name: str
    #: Each field's values before and after, or None where they are withheld.
    fields: dict[str, list[Any] | None]


def stored_values(instance: models.Model) -> dict[str, Any] | None:
    """Its row as the database has it; None if it is new."""
    rows = type(instance)._base_manager.filter(pk=instance.pk)
    return None if instance.pk is None else rows.values().first()


def saved(instance: models.Model, before: dict[str, Any] | None, only: Any) -> Change | None:
    """None if it is as it was. `only` is the `update_fields` of the save."""
    fields: dict[str, list[Any] | None] = {}
    for field in instance._meta.concrete_fields:
        if field.primary_key or (only and not {field.name, field.attname} & only):
            continue
        new = getattr(instance, field.attname)
        is_plain = isinstance(field, _PLAIN) or bool(field.choices)
        if before is None:
            if is_plain and new not in (None, "", field.get_default()):
                fields[field.name] = [None, _as_json(new)]
        elif new != (old := before[field.attname]) and not isinstance(field, models.DateField):
            fields[field.name] = [_as_json(old), _as_json(new)] if is_plain else None
    if before is None:
        return describe("created", instance, fields)
    return describe("changed", instance, fields) if fields else None


def describe(verb: Verb, instance: models.Model, fields: dict[str, Any]) -> Change:
    name = storable(str(instance)[:_MAX_NAME])
    model = instance._meta.label_lower
    return Change(verb=verb, model=model, id=str(instance.pk), name=name, fields=fields)


def _as_json(value: Any) -> Any:
    return value if isinstance(value, int | None) else str(value)
