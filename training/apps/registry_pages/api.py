from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Project
from training.apps.base.access import one_of, require_manager
from training.apps.base.api_base import TrainingView
from training.apps.datasets.services import visible_datasets
from training.apps.evaluations.comparing import request_comparison
from training.apps.registry import loading, services, versions
from training.apps.registry.access import visible_comparisons, visible_versions
from training.apps.registry.models import Comparison, Version
from training.apps.registry.shipped import installed_versions
from training.apps.registry_pages import serializers
from training.apps.registry_pages.listing import Deployment, described
from training.apps.registry_pages.serializers import (
    ComparisonSerializer,
    DeploymentSerializer,
    VersionSerializer,
)


@extend_schema(tags=["models"])
class _VersionView(TrainingView):
    serializer_class = VersionSerializer
    queryset = Version.objects.none()

    def version(self, version_id: int) -> Version:
        installed_versions()
        return one_of(visible_versions(self.user), version_id)


class Versions(_VersionView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        parameters=[serializers.VersionFilterSerializer], responses=VersionSerializer(many=True)
    )
    def get(self, request: Request) -> Response:
        """The versions that you may use, newest first. Pin one by its `name` when you parse."""
        installed_versions()
        rows = visible_versions(self.user).filter(**self.valid(serializers.VersionFilterSerializer))
        page = described(self.user, self.paginate_queryset(rows) or ())
        return self.get_paginated_response(VersionSerializer(page, many=True).data)

    @extend_schema(request=serializers.VersionUploadSerializer, responses={201: VersionSerializer})
    def post(self, request: Request) -> Response:
        """Add a model from its archive, as a candidate. For admins."""
        require_manager(self.user, None)
        asked = self.valid(serializers.VersionUploadSerializer)
        version = versions.upload(self.user, asked["file"], self.managed(asked.get("project_id")))
        return self.shown(described(self.user, [version])[0], 201)


class VersionDetail(_VersionView):
    def get(self, request: Request, version_id: int) -> Response:
        """One version."""
        return self.shown(described(self.user, [self.version(version_id)])[0])

    @extend_schema(request=serializers.VersionStatusSerializer)
    def patch(self, request: Request, version_id: int) -> Response:
        """Rename a version, archive one that is not in use, or make it a candidate again."""
        asked, version = self.valid(serializers.VersionStatusSerializer), self.version(version_id)
        require_manager(self.user, version.project)
        if "status" in asked:
            versions.set_status(self.user, version, asked["status"])
        if "title" in asked:
            versions.rename(self.user, version, asked["title"])
        return self.get(request, version_id)

    def delete(self, request: Request, version_id: int) -> Response:
        """Delete an archived version. Predictions keep its name."""
        versions.delete_version(self.user, self.version(version_id))
        return Response(status=204)


class VersionArchive(_VersionView):
    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, version_id: int) -> FileResponse:
        """The model as one file, for `refmine parse --model` or another site. For its managers."""
        version = self.version(version_id)
        if not version.comes_with_refmine:
            require_manager(self.user, version.project)
        return loading.download(version)


@extend_schema(tags=["models"])
class _DeploymentView(TrainingView):
    """With a `project_id` in the route, for that project's managers; else for the site's admins."""

    serializer_class = DeploymentSerializer
    pagination_class = None

    def target(self) -> Project | None:
        require_manager(self.user, project := self.managed(self.kwargs.get("project_id")))
        return project


class CurrentModel(_DeploymentView):
    def get(self, request: Request, **route: int) -> Response:
        """The model in use, and how it came to be."""
        return self.shown(Deployment.of(self.target()))

    @extend_schema(request=serializers.ChoiceSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """Promote a version, whatever a comparison said. It takes effect at once."""
        project, version_id = self.target(), self.valid(serializers.ChoiceSerializer)["version_id"]
        version = one_of(visible_versions(self.user), version_id) if version_id else None
        services.choose(self.user, project, version)
        return self.shown(Deployment.of(project))


class RollBack(_DeploymentView):
    @extend_schema(request=serializers.RollBackSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Undo the last promotion."""
        project = self.target()
        services.roll_back(self.user, project, **self.valid(serializers.RollBackSerializer))
        return self.shown(Deployment.of(project))


class SegmentAgain(_DeploymentView):
    @extend_schema(request=None, responses={202: JobSerializer(many=True)})
    def post(self, request: Request, **route: int) -> Response:
        """Have this model label the untouched references of the projects that use it."""
        jobs = services.segment_again(self.user, self.target())
        return Response(JobSerializer(jobs, many=True).data, 202)


@extend_schema(tags=["models"])
class _ComparisonView(TrainingView):
    serializer_class = ComparisonSerializer
    queryset = Comparison.objects.none()


class Comparisons(_ComparisonView):
    @extend_schema(responses=ComparisonSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The comparisons made for what you manage, newest first."""
        return self.listed(visible_comparisons(self.user))

    @extend_schema(
        request=serializers.NewComparisonSerializer, responses={202: ComparisonSerializer}
    )
    def post(self, request: Request) -> Response:
        """Score a candidate and the model in use on one test set, with a paired bootstrap."""
        asked, user = self.valid(serializers.NewComparisonSerializer), self.user
        require_manager(user, project := self.managed(asked["project_id"]))
        candidate = one_of(visible_versions(user), asked["candidate_id"])
        dataset = asked["dataset_id"] and one_of(visible_datasets(user), asked["dataset_id"])
        comparison = request_comparison(
            user, project, candidate, dataset, automatic=asked["is_automatic"]
        )
        return self.shown(comparison, 202)


class ComparisonDetail(_ComparisonView):
    def get(self, request: Request, comparison_id: int) -> Response:
        """One comparison. Its `result` is null until its job is done."""
        return self.shown(one_of(visible_comparisons(self.user), comparison_id))
