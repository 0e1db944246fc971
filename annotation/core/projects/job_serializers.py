from rest_framework import serializers

from annotation.base.jobs.models import Job
from annotation.core.projects.job_access import project_id_of


class ProblemSerializer(serializers.Serializer):
    """An entry that was skipped, and why."""

    source = serializers.CharField()  # type: ignore[assignment]
    place = serializers.CharField(allow_null=True)
    cause = serializers.CharField()
    text = serializers.CharField(allow_blank=True)


class JobSerializer(serializers.ModelSerializer):
    title = serializers.CharField(read_only=True)
    project_id = serializers.SerializerMethodField()
    error = serializers.CharField(source="cause", read_only=True)
    problems = ProblemSerializer(
        source="worded_problems", many=True, read_only=True, help_text="The first 200."
    )

    class Meta:
        model = Job
        fields = read_only_fields = [
            "id",
            "kind",
            "title",
            "project_id",
            "status",
            "cancel_requested",
            "done",
            "total",
            "result",
            "error",
            "problem_count",
            "problems",
            "created_at",
            "started_at",
            "finished_at",
        ]

    def get_project_id(self, job: Job) -> int | None:
        return project_id_of(job)
