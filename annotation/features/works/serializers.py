from rest_framework import serializers

from annotation.core.projects.api_base import IdField
from annotation.features.works.models import Catalogue, State
from annotation.features.works.selectors import MATCHES
from frontend.report import HEADINGS
from refmine.works.reporting.files import FILES

#: What can be downloaded.
FILE_NAMES = ["report.html", *(f"{name}.csv" for name in HEADINGS), *FILES]


class DisagreementSerializer(serializers.Serializer):
    variable = serializers.CharField(help_text="A CSL variable, or `notice`.")
    cited = serializers.CharField(allow_blank=True)
    recorded = serializers.CharField()
    message = serializers.CharField(help_text="For people to read.")


class WorkCandidateSerializer(serializers.Serializer):
    item = serializers.DictField(help_text="The record, as CSL-JSON.")
    label = serializers.CharField(allow_blank=True)  # type: ignore[assignment]
    confidence = serializers.FloatField()
    source = serializers.CharField()  # type: ignore[assignment]
    accepted = serializers.BooleanField()
    disagreements = DisagreementSerializer(many=True)


class WorkMatchSerializer(serializers.Serializer):
    id = serializers.IntegerField(help_text="The reference's.")
    text = serializers.CharField()
    state = serializers.CharField(help_text=f"One of {', '.join(State.values)}.")
    decided = serializers.BooleanField(help_text="By a person, so that no job changes it.")
    candidates = WorkCandidateSerializer(many=True)


class OfferSerializer(serializers.Serializer):
    variable = serializers.CharField()
    value = serializers.JSONField()
    name = serializers.CharField()
    text = serializers.CharField(allow_blank=True)


class WorkPanelSerializer(serializers.Serializer):
    """Null until the project's references are grouped or matched."""

    others = serializers.IntegerField(help_text="The other references to its work.")
    url = serializers.CharField(allow_null=True, help_text="The work's page.")
    offers = OfferSerializer(many=True, help_text="Corrections that were made to the others.")
    match = WorkMatchSerializer(allow_null=True)
    match_url = serializers.CharField()


class CitedWorkSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    csl = serializers.DictField(help_text="Merged from its references.")
    documents = serializers.IntegerField()
    references = serializers.IntegerField()


class CitedWorkDetailSerializer(CitedWorkSerializer):
    reference_ids = serializers.ListField(child=serializers.IntegerField())


class WorkSearchSerializer(serializers.Serializer):
    search = serializers.CharField(default="", allow_blank=True)


class JoinWorksSerializer(serializers.Serializer):
    work_id = IdField()


class PartWorkSerializer(serializers.Serializer):
    reference_ids = serializers.ListField(child=IdField(), allow_empty=False, max_length=500)


class MatchListSerializer(serializers.Serializer):
    show = serializers.ChoiceField(list(MATCHES), required=False)


class MatchDecisionSerializer(serializers.Serializer):
    candidate = serializers.IntegerField(
        min_value=0,
        max_value=9,
        allow_null=True,
        help_text="Its position from 0; null rejects all.",
    )


class WorkFileSerializer(serializers.Serializer):
    file = serializers.ChoiceField(FILE_NAMES, default="report.html")


class NewWorkCatalogueSerializer(serializers.Serializer):
    file = serializers.FileField()


class WorkCatalogueSerializer(serializers.ModelSerializer):
    job_id = serializers.UUIDField(allow_null=True)
    project_id = serializers.IntegerField(allow_null=True, help_text="Null for the site's own.")

    class Meta:
        model = Catalogue
        fields = ["id", "name", "size", "project_id", "job_id"]
