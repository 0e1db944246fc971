from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import CharField, FloatField, IntegerField, Serializer

from annotation.core.projects.api_base import PersonSerializer, ProjectView
from annotation.core.projects.models import Role
from annotation.core.references.models import Status
from annotation.workspace.progress.agreement import project_agreement
from annotation.workspace.progress.figures import progress


class StatusCountSerializer(Serializer):
    status = serializers.ChoiceField(Status.choices)
    name = CharField()
    count = IntegerField()


class DayCountSerializer(Serializer):
    day = serializers.DateField()
    count = IntegerField()


class LabelCountSerializer(Serializer):
    label = CharField(help_text="Or `type`, or `record` for other fields.")  # type: ignore[assignment]
    count = IntegerField()


class PaceSerializer(Serializer):
    user = PersonSerializer()
    annotated = IntegerField()
    reviewed = IntegerField()
    today = IntegerField()
    per_hour = IntegerField(allow_null=True)


class ProgressSerializer(Serializer):
    total = IntegerField()
    done = IntegerField()
    left = IntegerField()
    to_review = IntegerField()
    statuses = StatusCountSerializer(many=True)
    days = DayCountSerializer(many=True)
    people = PaceSerializer(many=True, help_text="For an annotator, only themselves.")
    checked = IntegerField(help_text="The model's readings that people have checked.")
    right_as_predicted = IntegerField()
    corrected = LabelCountSerializer(many=True)


class AgreementScoresSerializer(Serializer):
    span_f1 = FloatField()
    kappa = FloatField(allow_null=True, help_text="Cohen's, on tokens.")
    spans = IntegerField()


class FieldAgreementSerializer(AgreementScoresSerializer):
    label = CharField()  # type: ignore[assignment]


class CorrectionAgreementSerializer(Serializer):
    part = CharField(help_text="A CSL variable, `style` or `not_a_reference`.")
    references = IntegerField(help_text="Those in which one of the two, or both, corrected it.")
    agreed = IntegerField()


class AgreementSerializer(AgreementScoresSerializer):
    references = IntegerField()
    identical = IntegerField(help_text="In their labels, corrections and flags.")
    corrections = CorrectionAgreementSerializer(many=True)
    fields = FieldAgreementSerializer(many=True)  # type: ignore[assignment]


class PairAgreementSerializer(AgreementSerializer):
    users = PersonSerializer(many=True)


class ProjectAgreementSerializer(Serializer):
    overall = AgreementSerializer(allow_null=True)
    pairs = PairAgreementSerializer(many=True)


class Progress(ProjectView):
    @extend_schema(responses=ProgressSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """What is done and left, each person's pace, and the fields most often corrected."""
        return Response(progress(self.access))


class Agreement(ProjectView):
    read_role = Role.REVIEWER

    @extend_schema(responses=ProjectAgreementSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """Agreement by field and by pair of annotators. For reviewers."""
        return Response(project_agreement(self.access.project))
