from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.core.projects.api_base import IdField, ProjectView
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Role
from training.apps.base.access import one_of, require_manager
from training.apps.base.api_base import TrainingView
from training.apps.datasets.models import MAX_SEED
from training.apps.datasets.services import visible_datasets
from training.apps.registry.access import visible_versions
from training.apps.registry_pages.serializers import optional_id
from training.apps.runs import log, services
from training.apps.runs.models import (
    MAX_ENCODER_LENGTH,
    MAX_EPOCHS,
    MAX_NAME_LENGTH,
    Automation,
    Stage,
    TrainingRun,
)
from training.apps.runs.services import visible_runs
from training.neural.plans import ARCHITECTURES, PRESETS


class EpochSerializer(serializers.Serializer):
    epoch = serializers.IntegerField()
    loss = serializers.FloatField()
    validation_loss = serializers.FloatField()
    f1 = serializers.FloatField()
    seconds = serializers.FloatField()


class LogLineSerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    text = serializers.CharField()


class RunSerializer(serializers.ModelSerializer):
    project_id = optional_id()
    parent_id = optional_id("The version that it fine-tunes.")
    version_id = optional_id("The version that it made.")
    comparison_id = optional_id("For a retraining: that version against the project's.")
    dataset_ids: Any = serializers.PrimaryKeyRelatedField(
        source="datasets", many=True, read_only=True
    )
    job = JobSerializer(
        read_only=True, allow_null=True, help_text="Cancel or resume it as any job."
    )
    stage = serializers.ChoiceField(Stage.values, read_only=True, allow_blank=True)
    seconds_left = serializers.IntegerField(source="time_left", read_only=True, allow_null=True)
    history = EpochSerializer(many=True, read_only=True)
    log = serializers.SerializerMethodField()

    class Meta:
        model = TrainingRun
        fields = read_only_fields = [
            *("id", "name", "project_id", "group", "architecture", "preset", "parent_id", "epochs"),
            *("seed", "dataset_ids", "job", "stage", "seconds_left", "history", "is_validated"),
            *("log", "version_id", "comparison_id", "created_at", "encoder"),
        ]

    @extend_schema_field(LogLineSerializer(many=True))
    def get_log(self, training: TrainingRun) -> Any:
        return LogLineSerializer(log.lines(training), many=True).data


class NewRunSerializer(serializers.Serializer):
    dataset_ids = serializers.ListField(child=IdField(), min_length=1, max_length=50)
    architectures = serializers.ListField(
        child=serializers.ChoiceField(list(ARCHITECTURES)),
        required=False,
        max_length=len(ARCHITECTURES),
        help_text="Several are trained one after another, as one group.",
    )
    parent_id = IdField(required=False, help_text="Fine-tune this version instead.")
    preset = serializers.ChoiceField(PRESETS, default="cpu")
    encoder = serializers.CharField(
        required=False,
        max_length=MAX_ENCODER_LENGTH,
        help_text="For `pretrained`: a name on Hugging Face, or a folder on the worker.",
    )
    epochs = serializers.IntegerField(min_value=1, max_value=MAX_EPOCHS, required=False)
    seed = serializers.IntegerField(min_value=0, max_value=MAX_SEED, default=1)
    name = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NAME_LENGTH)


class LaunchSerializer(serializers.Serializer):
    results = RunSerializer(many=True)


class AutomationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Automation
        fields = ["retrain_after", "promote"]


@extend_schema(tags=["runs"])
class _RunView(TrainingView):
    serializer_class = RunSerializer
    queryset = TrainingRun.objects.none()


class Runs(_RunView):
    @extend_schema(responses=RunSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The runs of the projects that you manage, newest first. Admins see all."""
        return self.listed(visible_runs(self.user).prefetch_related("datasets"))

    @extend_schema(request=NewRunSerializer, responses={202: LaunchSerializer})
    def post(self, request: Request) -> Response:
        """Train one or several architectures, or fine-tune a version. For admins."""
        require_manager(user := self.user, None)
        asked = self.valid(NewRunSerializer)
        datasets = [one_of(visible_datasets(user), each) for each in asked.pop("dataset_ids")]
        if "parent_id" in asked:
            asked["parent"] = one_of(visible_versions(user), asked.pop("parent_id"))
        runs = services.launch(user, datasets, **asked)
        return Response(LaunchSerializer({"results": runs}).data, 202)


class RunDetail(_RunView):
    def get(self, request: Request, run_id: int) -> Response:
        """One run, with its curves, log and time left."""
        return self.shown(one_of(visible_runs(self.user), run_id))

    def delete(self, request: Request, run_id: int) -> Response:
        """Delete a run that is over, with its checkpoint. A model that it made stays."""
        services.delete_run(one_of(visible_runs(self.user), run_id))
        return Response(status=204)


@extend_schema(tags=["runs"])
class Retrain(ProjectView):
    @extend_schema(request=None, responses={202: RunSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Fine-tune the project's model on its approved references, unless that is under way."""
        return Response(
            RunSerializer(services.retrain(self.access.project, self.access.user)).data, 202
        )


@extend_schema(tags=["runs"])
class ProjectAutomation(ProjectView):
    serializer_class = AutomationSerializer
    read_role = Role.MANAGER

    def get(self, request: Request, project_id: int) -> Response:
        """Whether the project retrains and promotes without being asked. For managers."""
        return Response(AutomationSerializer(services.automation_of(self.access.project)).data)

    def put(self, request: Request, project_id: int) -> Response:
        """Set both; what is left out is turned off."""
        automation = services.automate(self.access.project, **self.valid_data())
        return Response(AutomationSerializer(automation).data)
