"""The shapes of payloads.py, for the schema. A test checks real replies against them."""

from typing import Any

from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField, Serializer

from annotation.core.projects.api_base import PersonSerializer
from annotation.core.projects.extensions import panel_data
from annotation.core.references.models import Action, State, Status
from annotation.features.parsing.serializers import SpanSerializer
from annotation.workspace.references.api.corrections import NameSerializer


class LabelsSerializer(Serializer):
    spans = SpanSerializer(many=True)
    corrections = serializers.DictField(help_text="The CSL fields that people have corrected.")
    authors = NameSerializer(many=True, allow_null=True)
    not_a_reference = BooleanField()
    text = CharField()
    language = CharField(allow_blank=True)
    style = CharField(allow_blank=True)  # type: ignore[assignment]


class DescribedSerializer(LabelsSerializer):
    id = IntegerField()


class RevisionSerializer(DescribedSerializer):
    action = serializers.ChoiceField(Action.choices)
    action_name = CharField()
    user = PersonSerializer(allow_null=True)
    created_at = serializers.DateTimeField()
    changed = ListField(child=CharField())


class CommentSerializer(Serializer):
    id = IntegerField()
    user = PersonSerializer()
    text = CharField()
    created_at = serializers.DateTimeField()


class RecordRowSerializer(Serializer):
    variable = CharField()
    label = CharField()  # type: ignore[assignment]
    name = CharField()
    text = CharField(allow_blank=True)
    names = ListField(child=ListField(child=CharField(allow_blank=True)))


class RecordSerializer(Serializer):
    csl = serializers.DictField()
    type = CharField()
    rows = RecordRowSerializer(many=True)
    automatic = serializers.DictField(help_text="What the corrected fields would be if reset.")


class SideSerializer(LabelsSerializer):
    user = PersonSerializer()
    record = RecordSerializer(allow_null=True, help_text="Only in a disagreement.")


class ReadingSerializer(Serializer):
    source = CharField()  # type: ignore[assignment]
    confidence = serializers.FloatField(allow_null=True)
    spans = SpanSerializer(many=True)


class DocumentNameSerializer(Serializer):
    id = IntegerField()
    name = CharField()


class CitedSerializer(Serializer):
    id = IntegerField()
    text = CharField()


class AllowedSerializer(Serializer):
    annotate = BooleanField()
    review = BooleanField()
    merge_into_previous = BooleanField()


class SummarySerializer(DescribedSerializer):
    version = CharField()
    confidence = serializers.FloatField(allow_null=True)
    model = CharField(allow_blank=True)
    status = serializers.ChoiceField(Status.choices)
    status_name = CharField()
    my_state = serializers.ChoiceField(State.choices, allow_null=True)
    blind = BooleanField()
    is_draft = BooleanField(help_text="Whether it shows changes that exports do not have yet.")
    duplicate_of = IntegerField(allow_null=True)


class ListedReferenceSerializer(SummarySerializer):
    document_id = IntegerField()
    assignee_id = IntegerField(allow_null=True)
    csl = serializers.DictField()
    source = serializers.DictField(help_text="Its file, position, page and boxes.")  # type: ignore[assignment]
    refers_to = IntegerField(allow_null=True, help_text="The position that it points back to.")


class ReferencePageSerializer(Serializer):
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = ListedReferenceSerializer(many=True)


class ReferenceSerializer(SummarySerializer):
    document = DocumentNameSerializer()
    previous_id = IntegerField(allow_null=True)
    next_id = IntegerField(allow_null=True)
    next_text = CharField(allow_null=True)
    tokens = ListField(child=ListField(child=IntegerField()))
    held_by = CharField(allow_null=True)
    can = AllowedSerializer()
    record = RecordSerializer()
    readings = ReadingSerializer(many=True, allow_null=True)
    sides = SideSerializer(many=True)
    predicted = SpanSerializer(many=True)
    comments = CommentSerializer(many=True)
    cited = CitedSerializer(allow_null=True, help_text="The entry that it was found to point to.")
    sent_back = CommentSerializer(allow_null=True, help_text="The reviewer's request.")
    history = RevisionSerializer(many=True)

    def get_fields(self) -> dict[str, Any]:
        panels = {name: data.serializer(allow_null=True) for name, data in panel_data().items()}
        return super().get_fields() | panels


class CountsSerializer(Serializer):
    total = IntegerField()
    done = IntegerField()
    left = IntegerField(help_text="Without those that await only your blind partner.")
    to_review = IntegerField()
    mine_today = IntegerField()


class OwnCountsSerializer(CountsSerializer):
    skipped = IntegerField()


class LeasedSerializer(Serializer):
    results = ReferenceSerializer(many=True)
    counts = CountsSerializer()
    lease_seconds = IntegerField()


class SavedSerializer(Serializer):
    reference = ReferenceSerializer()
    counts = CountsSerializer()
    overtaken = BooleanField(help_text="A repeated request had landed, and others have since.")
    ignored = ListField(child=CharField(), help_text="The keys of the request that had no effect.")


class RebasedSerializer(Serializer):
    reference = ReferenceSerializer()
    result = LabelsSerializer()
    records = RecordSerializer(many=True, help_text="Of `mine`, and of the result.")


class HalvesSerializer(SavedSerializer):
    created = ReferenceSerializer(allow_null=True)


class MergedSerializer(SavedSerializer):
    removed_id = IntegerField(allow_null=True)


class ConflictSerializer(Serializer):
    detail = CharField()
    reference = ReferenceSerializer()


class OutcomeSerializer(Serializer):
    changed = IntegerField()
    left_alone = IntegerField()
