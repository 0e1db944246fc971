"""What clients send."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from annotation.base.validation import MAX_ID
from annotation.core.projects.api_base import IdField
from annotation.core.projects.models import QueueOrder
from annotation.core.references.bulk import MAX_SELECTED
from annotation.core.references.choices import LANGUAGE_CODE
from annotation.core.references.filters import FiltersSerializer
from annotation.core.references.models import Mode
from annotation.core.references.models.history import MAX_COMMENT_LENGTH
from annotation.core.references.places import MAX_DOCUMENT_ID
from annotation.core.references.saving import ANNOTATORS_ACTIONS, REVIEWERS_ACTIONS
from annotation.core.references.selectors import PAGE_SIZE
from annotation.features.parsing.serializers import SpanSerializer
from refmine.reference import MAX_REFERENCE_LENGTH

SAVE_ACTIONS = [action.value for action in (*ANNOTATORS_ACTIONS, *REVIEWERS_ACTIONS)]
_NAME_PARTS = ("family", "given", "suffix", "non-dropping-particle", "dropping-particle", "literal")


class NameSerializer(serializers.Serializer):
    """A CSL name: a person's parts, or an organisation as `literal`."""

    def get_fields(self) -> dict[str, Any]:
        return {
            part: serializers.CharField(required=False, allow_blank=True, max_length=1_000)
            for part in _NAME_PARTS
        }

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        if name := {part: value for part, value in attrs.items() if value}:
            return name
        raise serializers.ValidationError(_("A name cannot be empty."))


class PreviewSerializer(serializers.Serializer):
    spans = serializers.ListField(
        child=SpanSerializer(), required=False, max_length=MAX_REFERENCE_LENGTH
    )
    authors = serializers.ListField(
        child=NameSerializer(),
        required=False,
        allow_null=True,
        max_length=1_000,
        help_text="The corrected split of the authors; null for the automatic one.",
    )


class ChangeRequestSerializer(serializers.Serializer):
    save_id = serializers.CharField(
        max_length=64, help_text="Make a new one for each change, and repeat it to retry."
    )
    version = serializers.CharField(max_length=64, help_text="As the reference last gave it.")


class SaveSerializer(ChangeRequestSerializer, PreviewSerializer):
    action = serializers.ChoiceField(SAVE_ACTIONS)
    language = serializers.RegexField(LANGUAGE_CODE, required=False, allow_blank=True)
    style = serializers.CharField(required=False, allow_blank=True, max_length=50)  # type: ignore[assignment]
    comment = serializers.CharField(required=False, allow_blank=True, max_length=MAX_COMMENT_LENGTH)


class TextSerializer(ChangeRequestSerializer):
    text = serializers.CharField(max_length=MAX_REFERENCE_LENGTH)


class SplitSerializer(ChangeRequestSerializer):
    at = serializers.IntegerField(min_value=1, max_value=MAX_REFERENCE_LENGTH)


class RestoreSerializer(ChangeRequestSerializer):
    revision = IdField()


class NewCommentSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=MAX_COMMENT_LENGTH)
    save_id = serializers.CharField(max_length=64, required=False)


class ModeSerializer(serializers.Serializer):
    mode = serializers.ChoiceField(Mode.choices, default=Mode.ANNOTATE.value)


class NextSerializer(ModeSerializer):
    order = serializers.ChoiceField(QueueOrder.choices, required=False, allow_null=True)
    count = serializers.IntegerField(min_value=0, max_value=5, default=1)
    exclude = serializers.ListField(child=IdField(), max_length=100, required=False)
    document = serializers.IntegerField(
        min_value=1, max_value=MAX_DOCUMENT_ID, required=False, allow_null=True
    )


class SelectionSerializer(serializers.Serializer):
    ids = serializers.ListField(child=IdField(), max_length=MAX_SELECTED)


class AssignSerializer(SelectionSerializer):
    user = IdField(allow_null=True)


class ListQuerySerializer(FiltersSerializer):
    after = serializers.IntegerField(min_value=0, max_value=MAX_ID - 1, required=False)
    before = serializers.IntegerField(min_value=0, max_value=MAX_ID, required=False)
    page_size = serializers.IntegerField(min_value=1, max_value=500, default=PAGE_SIZE)
