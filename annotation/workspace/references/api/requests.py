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
from annotation.workspace.references.api.corrections import (
    MAX_NAMES,
    CorrectionsField,
    NameSerializer,
)
from refmine.reference import MAX_REFERENCE_LENGTH

SAVE_ACTIONS = [action.value for action in (*ANNOTATORS_ACTIONS, *REVIEWERS_ACTIONS)]


class PreviewSerializer(serializers.Serializer):
    spans = serializers.ListField(
        child=SpanSerializer(), required=False, max_length=MAX_REFERENCE_LENGTH
    )
    record = CorrectionsField(
        required=False,
        allow_null=True,
        help_text="CSL fields that replace the derived ones. Earlier corrections of other fields "
        "stay. An empty value takes a field out, null resets it, and a null record resets all.",
    )
    corrections = CorrectionsField(
        required=False, help_text="All the corrections at once, as the reference gives them."
    )
    authors = serializers.ListField(
        child=NameSerializer(),
        required=False,
        allow_null=True,
        max_length=MAX_NAMES,
        help_text="The same as `author` in `record`.",
    )
    language = serializers.RegexField(LANGUAGE_CODE, required=False, allow_blank=True)
    new_text = serializers.CharField(
        max_length=MAX_REFERENCE_LENGTH,
        required=False,
        trim_whitespace=False,
        help_text="A fix of the text, to which `spans` then refer.",
    )

    def validate_new_text(self, text: str) -> str:
        if not text.strip():
            raise serializers.ValidationError(_("The reference is empty."))
        return text


class EditsSerializer(PreviewSerializer):
    not_a_reference = serializers.BooleanField(
        required=False, help_text="For drafts: other actions decide it."
    )
    style = serializers.CharField(required=False, allow_blank=True, max_length=50)  # type: ignore[assignment]


class WorkSerializer(EditsSerializer):
    text = serializers.CharField(max_length=MAX_REFERENCE_LENGTH, trim_whitespace=False)


class ViewpointSerializer(serializers.Serializer):
    mode = serializers.ChoiceField(
        Mode.choices,
        required=False,
        help_text="With `annotate`, a reviewer sees and changes it as its annotator.",
    )


class RebaseSerializer(ViewpointSerializer):
    base = WorkSerializer(help_text="The version from which you began.")
    mine = WorkSerializer()
    new_text = serializers.CharField(
        max_length=MAX_REFERENCE_LENGTH, required=False, help_text="Your fix of `mine.text`."
    )


class ChangeRequestSerializer(serializers.Serializer):
    save_id = serializers.CharField(
        max_length=64, help_text="Make a new one for each change, and repeat it to retry."
    )
    version = serializers.CharField(max_length=64, help_text="As the reference last gave it.")


class SaveSerializer(ChangeRequestSerializer, EditsSerializer):
    action = serializers.ChoiceField(SAVE_ACTIONS)
    comment = serializers.CharField(required=False, allow_blank=True, max_length=MAX_COMMENT_LENGTH)


class ReshapeSerializer(ChangeRequestSerializer, ViewpointSerializer):
    pass


class TextSerializer(ReshapeSerializer):
    text = serializers.CharField(max_length=MAX_REFERENCE_LENGTH)


class SplitSerializer(ReshapeSerializer):
    at = serializers.IntegerField(min_value=1, max_value=MAX_REFERENCE_LENGTH)


class MergeSerializer(ReshapeSerializer):
    next_id = IdField(required=False, help_text="With `next_text`: merge only if this is the next.")
    next_text = serializers.CharField(
        max_length=MAX_REFERENCE_LENGTH, required=False, trim_whitespace=False
    )
    next_version = serializers.CharField(max_length=64, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("next_id" in attrs) != ("next_text" in attrs):
            raise serializers.ValidationError(_("Give both next_id and next_text, or neither."))
        return attrs


class RestoreSerializer(ReshapeSerializer):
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
