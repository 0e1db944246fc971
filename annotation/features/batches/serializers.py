from rest_framework import serializers

from annotation.base.jobs.models import Status
from annotation.base.reading_choices import ChoicesSerializer
from annotation.features.batches.models import Batch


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
            "error",
            "created_at",
            "expires_at",
        ]
