from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from annotation.base.doubts import WarningSerializer
from annotation.base.downloads import FORMATS
from annotation.base.export_options import OptionsSerializer
from annotation.base.parsing import MAX_REQUEST_REFERENCES, TooLarge
from annotation.core.projects.job_serializers import ProblemSerializer
from refmine.reference import Label


class _Texts(serializers.ListField):
    """Strings exactly as they were sent: what is wrong with one of them fails that one alone."""

    child = serializers.CharField(allow_blank=True)

    def run_child_validation(self, data: Any) -> list[str]:
        if len(data) > MAX_REQUEST_REFERENCES:
            message = _("The request has %(count)s references; the limit is %(limit)s.")
            raise TooLarge(message % {"count": len(data), "limit": MAX_REQUEST_REFERENCES})
        for index, text in enumerate(data):
            if not isinstance(text, str):
                raise serializers.ValidationError(
                    {str(index): [_("A reference must be a string.")]}
                )
        return list(data)


class ParseRequestSerializer(serializers.Serializer):
    references = _Texts(max_length=MAX_REQUEST_REFERENCES, help_text="One string a reference.")
    model = serializers.CharField(
        required=False, max_length=200, help_text="Pins a version, by its name or id."
    )


class ParseQuerySerializer(OptionsSerializer):
    format = serializers.ChoiceField(["json", *FORMATS], default="json")


class SpanSerializer(serializers.Serializer):
    """A field of a reference, in Unicode code points, end exclusive."""

    label = serializers.ChoiceField([label.value for label in Label])  # type: ignore[assignment]
    start = serializers.IntegerField(min_value=0)
    end = serializers.IntegerField(min_value=1)
    confidence = serializers.FloatField(allow_null=True, read_only=True)


class ParsedReferenceSerializer(serializers.Serializer):
    text = serializers.CharField(allow_blank=True)
    spans = SpanSerializer(many=True)
    confidence = serializers.FloatField(
        allow_null=True, help_text="The estimated chance that every field is right."
    )
    language = serializers.CharField(allow_null=True, help_text="An ISO 639 code.")
    csl = serializers.DictField(allow_null=True, help_text="The record, as a CSL-JSON item.")
    error = serializers.CharField(required=False, help_text="Why this text was not parsed.")


class ParseResponseSerializer(serializers.Serializer):
    results = ParsedReferenceSerializer(many=True)


class ParseTextRequestSerializer(serializers.Serializer):
    text = serializers.CharField(
        trim_whitespace=False, help_text="A list or a whole document, as it would be pasted."
    )


class FoundReferenceSerializer(ParsedReferenceSerializer):
    source = serializers.DictField(  # type: ignore[assignment]
        required=False, help_text="Its `position` in the list and its `line`, both from 1."
    )


class ParseTextResponseSerializer(serializers.Serializer):
    results = FoundReferenceSerializer(many=True)
    warnings = WarningSerializer(many=True)
    problems = ProblemSerializer(many=True)
