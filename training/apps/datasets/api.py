from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.core.projects.access import get_access
from annotation.core.projects.api_base import IdField
from annotation.core.projects.models import Role
from training.apps.base.access import one_of, require_manager
from training.apps.base.api_base import TrainingView
from training.apps.datasets import services
from training.apps.datasets.contents import MAX_REFERENCES
from training.apps.datasets.models import MAX_NAME_LENGTH, MAX_SEED, Dataset
from training.apps.datasets.services import visible_datasets
from training.corpus.styles import LANGUAGES


class DatasetSerializer(serializers.ModelSerializer):
    project_id = serializers.IntegerField(read_only=True, allow_null=True)
    job_id = serializers.UUIDField(
        read_only=True, allow_null=True, help_text="It makes the dataset."
    )
    is_ready = serializers.BooleanField(read_only=True)

    class Meta:
        model = Dataset
        fields = read_only_fields = [
            *("id", "name", "source", "project_id", "recipe", "job_id", "is_ready", "digest"),
            *("train_count", "validation_count", "test_count", "makeup", "created_at"),
        ]


class NamedSerializer(serializers.Serializer):
    name = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NAME_LENGTH)


class SnapshotSerializer(NamedSerializer):
    project_ids = serializers.ListField(child=IdField(), min_length=1, max_length=200)


class CorpusSerializer(NamedSerializer):
    file = serializers.FileField(help_text="Labelled references, in any format that refmine reads.")


class SynthesisSerializer(NamedSerializer):
    file = serializers.FileField(help_text="Records, as BibTeX or CSL-JSON.")
    styles = serializers.ListField(
        child=serializers.CharField(max_length=200), required=False, max_length=200
    )
    languages = serializers.ListField(
        child=serializers.ChoiceField(LANGUAGES), required=False, max_length=len(LANGUAGES)
    )
    noise = serializers.FloatField(min_value=0, max_value=1, default=0)
    count = serializers.IntegerField(min_value=1, max_value=MAX_REFERENCES, required=False)
    seed = serializers.IntegerField(min_value=0, max_value=MAX_SEED, default=0)


@extend_schema(tags=["datasets"])
class _DatasetView(TrainingView):
    serializer_class = DatasetSerializer
    queryset = Dataset.objects.none()

    def dataset(self, dataset_id: int) -> Dataset:
        return one_of(visible_datasets(self.user), dataset_id)

    def upload(self, serializer: type[serializers.Serializer]) -> dict[str, Any]:
        require_manager(self.user, None)
        return self.valid(serializer)


class Datasets(_DatasetView):
    @extend_schema(responses=DatasetSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The datasets of the projects that you manage, newest first. Admins see all."""
        return self.listed(visible_datasets(self.user))


class Snapshots(_DatasetView):
    @extend_schema(request=SnapshotSerializer, responses={202: DatasetSerializer})
    def post(self, request: Request) -> Response:
        """Freeze a project's approved references. Joining several projects is for admins."""
        asked = self.valid(SnapshotSerializer)
        ids = dict.fromkeys(asked.pop("project_ids"))
        projects = [get_access(self.user, each, Role.MANAGER).project for each in ids]
        return self.shown(services.snapshot_projects(self.user, projects, **asked), 202)


class Corpora(_DatasetView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=CorpusSerializer, responses={202: DatasetSerializer})
    def post(self, request: Request) -> Response:
        """Make a dataset of a labelled file. For admins."""
        return self.shown(services.upload_corpus(self.user, **self.upload(CorpusSerializer)), 202)


class Syntheses(_DatasetView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=SynthesisSerializer, responses={202: DatasetSerializer})
    def post(self, request: Request) -> Response:
        """Render records through citation styles; by default all, in all languages. For admins."""
        asked = self.upload(SynthesisSerializer)
        return self.shown(services.synthesise_from(self.user, **asked), 202)


class DatasetDetail(_DatasetView):
    def get(self, request: Request, dataset_id: int) -> Response:
        """One dataset, with its make-up."""
        return self.shown(self.dataset(dataset_id))

    def delete(self, request: Request, dataset_id: int) -> Response:
        """Delete a dataset that nothing was trained on, with the scores measured on it."""
        services.delete_dataset(self.dataset(dataset_id))
        return Response(status=204)


class DatasetArchive(_DatasetView):
    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, dataset_id: int) -> FileResponse:
        """A zip of train.jsonl, validation.jsonl and test.jsonl."""
        return services.download(self.dataset(dataset_id))
