from rest_framework import serializers

from annotation.core.projects.api_base import IdField
from annotation.features.parsing.serializers import SpanSerializer
from refmine.reference import MAX_REFERENCE_LENGTH
from refmine.segmenters.automata.syntax import MAX_CHARACTERS
from training.apps.rules.debugging import MAX_SAMPLES
from training.apps.rules.services import MAX_FILES, MAX_NAME_LENGTH


class HelpersSerializer(serializers.Serializer):
    automaton_id = IdField(allow_null=True)
    base_id = IdField(allow_null=True)


class RulesFileSerializer(serializers.Serializer):
    file = serializers.FileField(help_text="An .amd file or a FLUX-CiM base.")


class BaseNameSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=MAX_NAME_LENGTH, default="", allow_blank=True)


class BaseFilesSerializer(BaseNameSerializer):
    files = serializers.ListField(
        child=serializers.FileField(),
        min_length=1,
        max_length=MAX_FILES,
        help_text="BibTeX, RIS, CSL-JSON or CSV.",
    )


class AutomatonTextSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=MAX_CHARACTERS, trim_whitespace=False)


class NewAutomatonSerializer(AutomatonTextSerializer):
    name = serializers.CharField(max_length=MAX_NAME_LENGTH)


class AutomatonSamplesSerializer(AutomatonTextSerializer):
    references = serializers.ListField(
        child=serializers.CharField(max_length=MAX_REFERENCE_LENGTH, trim_whitespace=False),
        max_length=MAX_SAMPLES,
        default=list,
    )


class AutomatonFindingSerializer(serializers.Serializer):
    line = serializers.IntegerField()
    severity = serializers.CharField(help_text="`error` or `warning`.")
    code = serializers.CharField()
    subject = serializers.CharField(allow_blank=True, help_text="The state or tag.")
    message = serializers.CharField()


class AutomatonReadingSerializer(serializers.Serializer):
    spans = SpanSerializer(many=True, source="reference.spans")
    confidence = serializers.FloatField(source="reference.confidence")
    tagged = serializers.CharField(help_text="SciELO's tagged form.")


class AutomatonTransitionSerializer(serializers.Serializer):
    line = serializers.IntegerField()
    tag = serializers.CharField()
    delimiter = serializers.CharField()


class AutomatonStopSerializer(serializers.Serializer):
    block = serializers.CharField()
    state = serializers.CharField()
    position = serializers.IntegerField(help_text="Of the first code point not read, from 0.")
    expected = AutomatonTransitionSerializer(many=True)


class AutomatonSampleSerializer(serializers.Serializer):
    text = serializers.CharField()
    readings = AutomatonReadingSerializer(many=True, source="trace.readings")
    stop = AutomatonStopSerializer(source="trace.stop", allow_null=True)
    is_cut_short = serializers.BooleanField(source="trace.is_cut_short")


class AutomatonTrialSerializer(serializers.Serializer):
    findings = AutomatonFindingSerializer(many=True, help_text="The first 100.")
    loads = serializers.BooleanField()
    samples = AutomatonSampleSerializer(many=True)
    left_out = serializers.IntegerField(help_text="References that were not reached in time.")


class AutomatonFieldScoreSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    gold = serializers.IntegerField()
    f1 = serializers.FloatField()


class AutomatonScoreSerializer(serializers.Serializer):
    references = serializers.IntegerField(help_text="How many of the `approved` were scored.")
    approved = serializers.IntegerField()
    f1 = serializers.FloatField()
    whole = serializers.FloatField(help_text="The share that is wholly right.")
    complete = serializers.FloatField(help_text="The share that is read to the end.")
    labels = AutomatonFieldScoreSerializer(many=True)
    misread = serializers.ListField(child=serializers.CharField(), help_text="A few examples.")
