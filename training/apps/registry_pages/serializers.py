from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from annotation.core.projects.api_base import IdField
from training.apps.registry.models import MAX_TITLE_LENGTH, Comparison, Promotion, Status, Version
from training.apps.registry.verdicts import Verdict


def optional_id(help_text: str = "") -> serializers.IntegerField:
    """An id in a reply, which may be null."""
    return serializers.IntegerField(read_only=True, allow_null=True, help_text=help_text or None)


class VersionScoreSerializer(serializers.Serializer):
    """On a dataset's test references, with the 95% interval of F1."""

    dataset_id = serializers.IntegerField()
    references = serializers.IntegerField()
    f1 = serializers.FloatField()
    f1_low = serializers.FloatField()
    f1_high = serializers.FloatField()
    whole = serializers.FloatField()


class VersionSerializer(serializers.ModelSerializer):
    """Takes versions from `listing.described`, which leaves out what the caller may not see."""

    project_id = optional_id("Null for the site's.")
    label = serializers.CharField(  # type: ignore[assignment]
        read_only=True, help_text="What the pages call it."
    )
    parent_id = serializers.SerializerMethodField()
    dataset_ids = serializers.SerializerMethodField()
    scores = VersionScoreSerializer(many=True, read_only=True)

    class Meta:
        model = Version
        fields = read_only_fields = [
            *("id", "name", "kind", "status", "project_id", "architecture", "settings", "seed"),
            *("dataset_ids", "parent_id", "is_shipped", "is_available", "checksum", "size"),
            *("parameters", "speed", "scores", "created_at", "title", "label", "is_bundled"),
        ]

    def get_parent_id(self, version: Any) -> int | None:
        return version.seen_parent.pk if version.seen_parent else None

    @extend_schema_field(serializers.ListField(child=serializers.IntegerField()))
    def get_dataset_ids(self, version: Any) -> list[int]:
        return [dataset.pk for dataset in version.seen_datasets]


class VersionFilterSerializer(serializers.Serializer):
    status = serializers.ChoiceField(Status.values, required=False)
    project_id = IdField(required=False)


class VersionUploadSerializer(serializers.Serializer):
    file = serializers.FileField()
    project_id = IdField(required=False, help_text="Give it to this project instead of the site.")


class VersionStatusSerializer(serializers.Serializer):
    status = serializers.ChoiceField(
        [Status.CANDIDATE.value, Status.ARCHIVED.value], required=False
    )
    title = serializers.CharField(
        max_length=MAX_TITLE_LENGTH,
        required=False,
        allow_blank=True,
        help_text="A name for people. Blank brings back the default.",
    )


class PromotionSerializer(serializers.ModelSerializer):
    version_id = optional_id("Null for a return to the default, or with `deleted_version`.")

    class Meta:
        model = Promotion
        fields = read_only_fields = [
            *("id", "version_id", "is_automatic", "created_at", "rolled_back_at", "deleted_version")
        ]


class DeploymentSerializer(serializers.Serializer):
    version_id = serializers.IntegerField(source="current.pk")
    name = serializers.CharField(source="current.name")
    is_default = serializers.BooleanField(
        help_text="No version is chosen: a project follows the site, the site the shipped model."
    )
    can_roll_back = serializers.BooleanField()
    can_segment_again = serializers.BooleanField(
        help_text="Untouched references still carry another model's labels."
    )
    history = PromotionSerializer(many=True, help_text="The last 20, newest first.")


class ChoiceSerializer(serializers.Serializer):
    version_id = IdField(allow_null=True, help_text="Null returns to the default.")


class RollBackSerializer(serializers.Serializer):
    promotion_id = IdField(
        required=False, help_text="Roll back only if this is in force, which makes a retry safe."
    )


class GainSerializer(serializers.Serializer):
    """The candidate's score less the current model's. Too few references give no interval."""

    references = serializers.IntegerField()
    candidate = serializers.FloatField()
    current = serializers.FloatField()
    gain = serializers.FloatField()
    low = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)
    p_value = serializers.FloatField(allow_null=True)


class LanguageGainSerializer(GainSerializer):
    language = serializers.CharField()


class ComparisonResultSerializer(serializers.Serializer):
    verdict = serializers.ChoiceField(Verdict.values)
    overall = GainSerializer(allow_null=True, help_text="In F1. Null with no test references.")
    whole = GainSerializer(allow_null=True, help_text="In the share that is wholly right.")
    languages = LanguageGainSerializer(many=True)
    parts = serializers.IntegerField(
        required=False, help_text="Of a cross-validation, if it was one."
    )


class ComparisonSerializer(serializers.ModelSerializer):
    project_id = optional_id()
    candidate_id = serializers.IntegerField(read_only=True)
    current_id = serializers.IntegerField(read_only=True)
    dataset_id = optional_id()
    job_id = serializers.UUIDField(read_only=True, allow_null=True)
    result = ComparisonResultSerializer(read_only=True, allow_null=True)

    class Meta:
        model = Comparison
        fields = read_only_fields = [
            *("id", "project_id", "candidate_id", "current_id", "dataset_id", "job_id", "result"),
            *("is_automatic", "was_promoted", "created_at"),
        ]


class NewComparisonSerializer(serializers.Serializer):
    candidate_id = IdField()
    project_id = IdField(default=None, allow_null=True, help_text="Without one, for the site.")
    dataset_id = IdField(
        default=None, allow_null=True, help_text="Without one, the project's approved references."
    )
    is_automatic = serializers.BooleanField(
        default=False, help_text="Promote it if the verdict is `better` or `no_worse`."
    )
