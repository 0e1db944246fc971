from django.db.models import QuerySet
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.jobs.models import Job
from annotation.core.accounts.authentication import IsSiteAdmin
from annotation.core.projects.job_serializers import JobSerializer
from annotation.operations import status
from annotation.operations.models import Worker


class QueueStateSerializer(serializers.Serializer):
    name = serializers.CharField()
    workers = serializers.IntegerField(help_text="Those that are alive, and of the site's release.")
    queued = serializers.IntegerField()
    running = serializers.IntegerField()
    failed = serializers.IntegerField()
    waiting_since = serializers.DateTimeField(allow_null=True)


class WorkerSerializer(serializers.ModelSerializer):
    queues = serializers.ListField(child=serializers.CharField())
    is_alive = serializers.BooleanField()
    is_of_sites_release = serializers.BooleanField(help_text="If not, it takes no job.")

    class Meta:
        model = Worker
        fields = [
            *("name", "queues", "concurrency", "version", "started_at", "seen_at", "is_alive"),
            *("is_of_sites_release", "device", "device_problem"),
        ]


class OperationsSerializer(serializers.Serializer):
    queues = QueueStateSerializer(many=True)
    workers = WorkerSerializer(many=True)


class Operations(generics.GenericAPIView):
    """For site admins: the queues and the workers that serve them."""

    serializer_class = OperationsSerializer
    permission_classes = [IsSiteAdmin]

    def get(self, request: Request) -> Response:
        state = {"queues": status.queues(), "workers": status.workers()}
        return Response(self.get_serializer(state).data)


class FailedJobs(generics.ListAPIView):
    """For site admins: the jobs that failed and have not been run again, newest first."""

    serializer_class = JobSerializer
    permission_classes = [IsSiteAdmin]

    def get_queryset(self) -> QuerySet[Job]:
        return status.failed_jobs()
