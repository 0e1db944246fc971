from typing import cast
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.jobs import services
from annotation.base.jobs.models import Job
from annotation.core.projects.job_access import get_job, visible_jobs
from annotation.core.projects.job_serializers import JobSerializer
from refmine.errors import RefmineError


class Jobs(generics.ListAPIView):
    """The jobs that you started and those of the projects that you manage, newest first."""

    serializer_class = JobSerializer
    queryset = Job.objects.none()

    def get_queryset(self) -> QuerySet[Job]:
        return visible_jobs(cast(User, self.request.user))


class JobDetail(generics.GenericAPIView):
    serializer_class = JobSerializer

    def get(self, request: Request, job_id: UUID) -> Response:
        """A job's progress, result and report."""
        return Response(JobSerializer(get_job(request.user, job_id)).data)


@extend_schema(request=None, responses=JobSerializer)
class Cancel(generics.GenericAPIView):
    def post(self, request: Request, job_id: UUID) -> Response:
        """Stop a job. What it has done is kept, and one that has ended is left as it is.

        A deletion cannot be stopped.
        """
        job = get_job(request.user, job_id)
        services.cancel_on_request(job)
        return Response(JobSerializer(job).data)


@extend_schema(request=None, responses=JobSerializer)
class Retry(generics.GenericAPIView):
    def post(self, request: Request, job_id: UUID) -> Response:
        """Resume a failed or cancelled job where it stopped."""
        job = get_job(request.user, job_id)
        if not services.retry(job) and not job.is_active:
            raise RefmineError(_("This job has already finished."))
        return Response(JobSerializer(job).data)
