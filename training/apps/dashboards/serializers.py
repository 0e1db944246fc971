from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from annotation.core.projects.api_base import IdField
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.references.bulk import MAX_SELECTED
from refmine.metrics.counting import CLASSES, FIELDS
from refmine.metrics.summary import CALIBRATION_BINS
from refmine.reference import MAX_REFERENCE_LENGTH
from training.apps.evaluations.models import Evaluation, NoiseResult

_MOST_TO_GUESS_FROM = 1_000
_SCORES = ["references", "f1", "f1_low", "f1_high"]


class EvaluationSerializer(serializers.ModelSerializer):
    model_id = serializers.IntegerField(source="version_id", read_only=True)
    model = serializers.CharField(source="version.name", read_only=True)
    dataset_id = serializers.IntegerField(read_only=True)

    class Meta:
        model = Evaluation
        fields = read_only_fields = [
            *("id", "model_id", "model", "dataset_id", *_SCORES),
            *("precision", "recall", "whole", "thesis_f1", "references_per_second", "created_at"),
        ]


class NoiseResultSerializer(serializers.ModelSerializer):
    class Meta:
        model = NoiseResult
        fields = read_only_fields = ["level", *_SCORES]


class EvaluationDetailSerializer(EvaluationSerializer):
    summary = serializers.DictField(
        read_only=True, help_text="As from `refmine evaluate --format json`; styles are families."
    )
    noise = NoiseResultSerializer(
        source="noise_results", many=True, read_only=True, help_text="Levels are in hundredths."
    )

    class Meta(EvaluationSerializer.Meta):
        fields = [*EvaluationSerializer.Meta.fields, "summary", "noise"]


class EvaluationQuerySerializer(serializers.Serializer):
    model_id = IdField(required=False)
    dataset_id = IdField(required=False)


class NewEvaluationSerializer(serializers.Serializer):
    model_id = IdField()
    dataset_id = IdField()


class RequestedEvaluationSerializer(serializers.Serializer):
    evaluation = EvaluationSerializer(allow_null=True, help_text="Null until it has been made.")
    job = JobSerializer(allow_null=True, help_text="Null if nothing is left to do.")


class TableQuerySerializer(serializers.Serializer):
    model = serializers.ListField(child=IdField(), required=False, help_text="By default, all.")


class CellSerializer(serializers.Serializer):
    """Picks the references behind a cell."""

    style = serializers.CharField(required=False, max_length=200, help_text="A family.")  # type: ignore[assignment]
    language = serializers.CharField(required=False, max_length=200)
    field = serializers.ChoiceField(FIELDS, required=False)
    gold = serializers.ChoiceField(CLASSES, required=False, help_text="With `predicted`.")
    predicted = serializers.ChoiceField(CLASSES, required=False, help_text="With `gold`.")
    confidence = serializers.IntegerField(
        required=False, min_value=0, max_value=CALIBRATION_BINS - 1, help_text="Which tenth."
    )
    noise = serializers.IntegerField(
        required=False, min_value=0, max_value=100, help_text="One of the evaluation's levels."
    )
    wrong = serializers.BooleanField(required=False, help_text="Only those with an error.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("gold" in attrs) != ("predicted" in attrs):
            raise serializers.ValidationError(_("Give both gold and predicted, or neither."))
        return attrs


class ScoredSpanSerializer(serializers.Serializer):
    label = serializers.ChoiceField(FIELDS)  # type: ignore[assignment]
    start = serializers.IntegerField()
    end = serializers.IntegerField()
    confidence = serializers.FloatField(allow_null=True)


class ScoredReferenceSerializer(serializers.Serializer):
    position = serializers.IntegerField(source="pair.position", help_text="In the test split.")
    text = serializers.CharField(source="pair.gold.text")
    style = serializers.CharField(source="pair.gold.style", allow_null=True)  # type: ignore[assignment]
    language = serializers.CharField(source="pair.gold.language", allow_null=True)
    gold = ScoredSpanSerializer(source="pair.gold.spans", many=True)
    predicted = ScoredSpanSerializer(source="pair.predicted.spans", many=True)
    confidence = serializers.FloatField(source="pair.predicted.confidence", allow_null=True)
    wrong = serializers.ListField(child=serializers.ChoiceField(FIELDS))


class SendToReviewSerializer(serializers.Serializer):
    project_id = IdField()
    positions = serializers.ListField(
        child=serializers.IntegerField(min_value=0), min_length=1, max_length=MAX_SELECTED
    )


class SentToReviewSerializer(serializers.Serializer):
    added = serializers.IntegerField(help_text="New to the project.")
    reopened = serializers.IntegerField(help_text="Settled there before, and in review again.")
    waiting = serializers.IntegerField(help_text="Being worked on there already.")


class ListToGuessSerializer(serializers.Serializer):
    references = serializers.ListField(
        child=serializers.CharField(max_length=MAX_REFERENCE_LENGTH),
        min_length=1,
        max_length=_MOST_TO_GUESS_FROM,
    )


class StyleGuessSerializer(serializers.Serializer):
    family = serializers.CharField()
    confidence = serializers.FloatField()


class StyleGuesserSerializer(serializers.Serializer):
    families = serializers.ListField(child=serializers.CharField())
    report = serializers.DictField(help_text="Its accuracy on synthetic lists.")
