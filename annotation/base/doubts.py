"""Warnings about documents, in the reader's language."""

from typing import Any

from django.utils.translation import gettext
from rest_framework import serializers

from frontend.causes import translated
from refmine.doubts import Doubt


class WarningSerializer(serializers.Serializer):
    """Something about a document that a person should check."""

    source = serializers.CharField(help_text="The file, or its member.")  # type: ignore[assignment]
    kind = serializers.CharField(help_text="A stable name, such as `numbering-gap`.")
    message = serializers.CharField()
    place = serializers.CharField(allow_null=True, help_text="The unit and number, in words.")
    unit = serializers.CharField(help_text="`page`, `paragraph`, `line`, `row` or `record`.")
    number = serializers.IntegerField(allow_null=True)
    position = serializers.IntegerField(
        allow_null=True, help_text="The reference that it concerns or follows, counted from 1."
    )


def worded(doubt: Doubt) -> dict[str, Any]:
    """The form that pages show and that `WarningSerializer` describes."""
    return {
        "source": doubt.source,
        "kind": doubt.kind,
        "message": gettext(doubt.template) % doubt.values,
        "place": doubt.place and translated(doubt.place),
        "unit": doubt.unit,
        "number": doubt.number,
        "position": doubt.position,
    }
