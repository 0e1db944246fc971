"""A record's corrections, as clients send them."""

import re
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from annotation.core.references import corrections
from annotation.core.references.corrections import ET_AL, ET_AL_ROLES, REFERS_TO
from frontend.records import TYPE_NAMES
from refmine.reference import MAX_REFERENCE_LENGTH

MAX_NAMES = 1_000
NAME_PARTS = ("family", "given", "suffix", "non-dropping-particle", "dropping-particle", "literal")
_DOI = re.compile(r"10\.\d+(?:\.\d+)*/\S+")
_ISO_DATE = re.compile(r"[0-9]{1,4}(?:-[0-9]{1,2}){0,2}")


class NameSerializer(serializers.Serializer):
    """A CSL name: a person's parts, or an organisation as `literal`."""

    def get_fields(self) -> dict[str, Any]:
        return {
            part: serializers.CharField(required=False, allow_blank=True, max_length=1_000)
            for part in NAME_PARTS
        }

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        if name := {part: value for part, value in attrs.items() if value}:
            return name
        raise serializers.ValidationError(_("A name cannot be empty."))


class _DoiField(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        doi = corrections.bare_doi(super().to_internal_value(data))
        if not _DOI.fullmatch(doi):
            raise serializers.ValidationError(_("A DOI looks like 10.1234/abc."))
        return doi


class _DateSerializer(serializers.Serializer):
    """A CSL date, or a text such as 2019-03 or 2019/2020."""

    def get_fields(self) -> dict[str, Any]:
        part = serializers.IntegerField(min_value=-9_999, max_value=9_999)
        end = serializers.ListField(child=part, min_length=1, max_length=3)
        texts = ("literal", "raw", "season")
        return {
            "date-parts": serializers.ListField(child=end, max_length=2, required=False),
            "circa": serializers.BooleanField(required=False),
            **{name: serializers.CharField(max_length=200, required=False) for name in texts},
        }

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, str | int):
            ends = str(data).strip().split("/")
            is_iso = len(ends) <= 2 and all(map(_ISO_DATE.fullmatch, ends))
            data = {"date-parts": [end.split("-") for end in ends]} if is_iso else {"literal": data}
        return super().to_internal_value(data)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        ends = attrs.get("date-parts", [])
        is_possible = all(
            1 <= part <= most for end in ends for part, most in zip(end[1:], (12, 31), strict=False)
        )
        if is_possible and (ends or attrs.get("literal") or attrs.get("raw")):
            return attrs
        raise serializers.ValidationError(_("Write a date as 2019, 2019-03 or 2019-03-27."))


def _field_for(variable: str) -> serializers.Field | None:
    if variable == "type":
        return serializers.ChoiceField(list(TYPE_NAMES))
    if variable == REFERS_TO:
        return serializers.ChoiceField([""])
    if variable == "DOI":
        return _DoiField(max_length=300)
    if variable == ET_AL:
        return serializers.ListField(child=serializers.ChoiceField(ET_AL_ROLES), max_length=3)
    if variable in corrections.NAME_VARIABLES:
        return serializers.ListField(child=NameSerializer(), max_length=MAX_NAMES)
    if variable in corrections.DATE_VARIABLES:
        return _DateSerializer()
    is_text = variable in corrections.TEXT_VARIABLES
    return serializers.CharField(max_length=MAX_REFERENCE_LENGTH) if is_text else None


@extend_schema_field(OpenApiTypes.OBJECT)
class CorrectionsField(serializers.Field):
    """CSL variables and their values. Those that CSL lacks are left out: see `unknown_in`."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        if not isinstance(data, Mapping):
            raise serializers.ValidationError(_("Give an object of CSL fields."))
        values, errors = {}, {}
        for variable, value in () if _is_a_reply(data) else data.items():
            try:
                if field := _field_for(variable):
                    values[variable] = _checked(variable, field, value)
            except serializers.ValidationError as error:
                errors[variable] = error.detail
        if errors:
            raise serializers.ValidationError(errors)
        return values

    def to_representation(self, value: dict[str, Any]) -> dict[str, Any]:
        return value


def unknown_in(data: Any) -> list[str]:
    """The keys of a valid record that have no effect."""
    if not isinstance(data, Mapping):
        return []
    return [name for name in data if _is_a_reply(data) or not _field_for(name)]


def _checked(variable: str, field: serializers.Field, value: Any) -> Any:
    is_empty = value in ([], {}) or (isinstance(value, str) and not value.strip())
    if value is None or (is_empty and variable == "type"):
        return None
    if is_empty:
        return [] if isinstance(field, serializers.ListField) else ""
    checked = field.run_validation(value)
    return [role for role in ET_AL_ROLES if role in checked] if variable == ET_AL else checked


def _is_a_reply(data: Mapping[str, Any]) -> bool:
    """A client may send back a whole reference, whose `record` is not a CSL item."""
    return "csl" in data and "rows" in data
