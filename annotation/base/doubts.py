"""Warnings about documents, in the reader's language."""

from typing import Any

from django.utils.translation import gettext, gettext_noop
from rest_framework import serializers

from refmine.doubts import Doubt

_PLACES = {
    "page": gettext_noop("page %(number)s"),
    "paragraph": gettext_noop("paragraph %(number)s"),
    "line": gettext_noop("line %(number)s"),
    "row": gettext_noop("row %(number)s"),
}


class WarningSerializer(serializers.Serializer):
    """Something about a document that a person should check."""

    kind = serializers.CharField(help_text="A stable name, such as `numbering-gap`.")
    message = serializers.CharField()
    place = serializers.CharField(allow_null=True, help_text="The unit and number, in words.")
    unit = serializers.CharField(help_text="`page`, `paragraph`, `line` or `row`.")
    number = serializers.IntegerField(allow_null=True)
    position = serializers.IntegerField(
        allow_null=True, help_text="The reference that it concerns or follows, counted from 1."
    )


def worded(doubt: Doubt) -> dict[str, Any]:
    """The form that pages show and that `WarningSerializer` describes."""
    place = doubt.place
    if place and doubt.unit in _PLACES:
        place = gettext(_PLACES[doubt.unit]) % {"number": doubt.number}
    return {
        "kind": doubt.kind,
        "message": gettext(doubt.template) % doubt.values,
        "place": place,
        "unit": doubt.unit,
        "number": doubt.number,
        "position": doubt.position,
    }
