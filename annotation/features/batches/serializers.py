from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from annotation.base.doubts import WarningSerializer, worded
from annotation.base.jobs.models import Status
from annotation.base.reading_choices import ChoicesSerializer
from annotation.features.batches.models import Batch
from refmine.doubts import Doubt


class NewBatchSerializer(ChoicesSerializer):
    file = serializers.FileField(help_text="Any file that `refmine parse` reads.")


class BatchSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(Status.choices, source="job.status")
    percent = serializers.IntegerField(
        source="job.percent",
        allow_null=True,
        help_text="How much has been parsed; null while the file is being read.",
    )
    problem_count = serializers.IntegerField(
        source="job.problem_count", help_text="How many entries were skipped."
    )
    warnings = serializers.SerializerMethodField(help_text="What a person should check.")
    error = serializers.CharField(source="job.cause", allow_blank=True, help_text="Why it failed.")
    created_at = serializers.DateTimeField(source="job.created_at")
    expires_at = serializers.DateTimeField(allow_null=True, help_text="Null until it has ended.")

    class Meta:
        model = Batch
        fields = read_only_fields = [
            "id",
            "name",
            "status",
            "percent",
            "reference_count",
            "problem_count",
            "warnings",
            "error",
            "created_at",
            "expires_at",
        ]

    @extend_schema_field(WarningSerializer(many=True))
    def get_warnings(self, batch: Batch) -> list[dict[str, Any]]:
        return [worded(Doubt(**stored)) for stored in batch.warnings]
