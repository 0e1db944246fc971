from typing import Any

from rest_framework import serializers

from annotation.core.projects.api_base import IdField, PersonSerializer
from annotation.features.journals.importing import Use
from annotation.features.journals.models import Catalogue, WebSettings
from refmine.journals.catalogues import MAX_ID_LENGTH
from refmine.journals.model import Clue, Confirmation, Outcome, Route
from refmine.journals.writing import FORMATS

MAX_PUBLICATIONS = 2_000


def _text(length: int = 2_000, **options: Any) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=length, **options)


def _texts() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


def _one_of(codes: Any) -> str:
    """Codes are described and not enumerated, so that a new one breaks no generated client."""
    return f"One of: {', '.join(codes)}."


class CatalogueSerializer(serializers.ModelSerializer):
    job_id = serializers.UUIDField(read_only=True, allow_null=True, help_text="Its last import.")

    class Meta:
        model = Catalogue
        fields = read_only_fields = ["id", "name", "size", "job_id", "updated_at"]


class NewCatalogueSerializer(serializers.ModelSerializer):
    file = serializers.FileField()

    class Meta:
        model = Catalogue
        fields = ["name", "file"]


class CatalogueFileSerializer(serializers.Serializer):
    file = serializers.FileField()
    use = serializers.ChoiceField(Use.choices, default=Use.UPDATE.value)


class WebSearchSerializer(serializers.ModelSerializer):
    class Meta:
        model = WebSettings
        fields = ["searxng_url", "crossref_email"]


class JournalSearchSerializer(serializers.Serializer):
    search = _text(400, default="", help_text="The starts of words of a title, or an ISSN.")


class JournalSerializer(serializers.Serializer):
    id = serializers.CharField(help_text="In its catalogue: Latindex's folio.")
    title = serializers.CharField()
    titles = _texts()
    issns = _texts()
    level = serializers.CharField(allow_null=True, help_text="`directorio` or `catalogo-2.0`.")
    publisher = serializers.CharField(allow_null=True)
    place = serializers.CharField(allow_null=True)
    start_year = serializers.IntegerField(allow_null=True)
    record_url = serializers.CharField(allow_null=True)
    url = serializers.CharField(allow_null=True)


class PublicationSerializer(serializers.Serializer):
    journal = _text()
    issn = _text()
    doi = _text()
    url = _text()
    title = _text()
    place = _text()
    year = serializers.IntegerField(required=False, allow_null=True, min_value=1, max_value=9999)


class PublicationsSerializer(serializers.Serializer):
    publications = PublicationSerializer(many=True, max_length=MAX_PUBLICATIONS)  # type: ignore[call-arg]


class JournalCandidateSerializer(serializers.Serializer):
    id = serializers.CharField()
    title = serializers.CharField()
    score = serializers.FloatField()
    matched = serializers.CharField(allow_blank=True, help_text="The ISSN or title that fitted.")
    clues = serializers.ListField(child=serializers.CharField(help_text=_one_of(Clue)))


class JournalLinkSerializer(serializers.Serializer):
    input = serializers.DictField(help_text="What was known of the publication.")
    journal = JournalSerializer(allow_null=True)
    outcome = serializers.CharField(help_text=_one_of(Outcome))
    route = serializers.CharField(allow_null=True, help_text=_one_of(Route))
    score = serializers.FloatField(allow_null=True)
    ambiguous = serializers.BooleanField()
    doubtful = serializers.BooleanField()
    confirmation = serializers.CharField(allow_null=True, help_text=_one_of(Confirmation))
    candidates = JournalCandidateSerializer(many=True)
    pages = _texts()


class JournalLinksSerializer(serializers.Serializer):
    results = JournalLinkSerializer(many=True)


class ReferenceLinkSerializer(JournalLinkSerializer):
    id = serializers.IntegerField(help_text="The reference's.")
    decided_by = PersonSerializer(allow_null=True)
    decided_at = serializers.DateTimeField(allow_null=True)


class StartLinkingSerializer(serializers.Serializer):
    catalogue_id = IdField()


class SameNameSerializer(serializers.Serializer):
    same_name = serializers.BooleanField(
        default=False, help_text="Also for the other references with this name and these doubts."
    )


class LinkDecisionSerializer(SameNameSerializer):
    journal_id = serializers.CharField(
        allow_null=True, max_length=MAX_ID_LENGTH, help_text="Null: it is not in the catalogue."
    )


class LinkFiltersSerializer(serializers.Serializer):
    outcome = serializers.ChoiceField([each.value for each in Outcome], required=False)
    doubtful = serializers.BooleanField(required=False, allow_null=True, default=None)
    journal = _text(MAX_ID_LENGTH, help_text="A journal's id, as the report gives it.")
    year = serializers.IntegerField(required=False, min_value=1, max_value=9999)
    language = _text(12)


class LinkExportSerializer(LinkFiltersSerializer):
    format = serializers.ChoiceField(list(FORMATS), default="csv")


class IndexedCountsSerializer(serializers.Serializer):
    references = serializers.IntegerField()
    articles = serializers.IntegerField(
        help_text="Those that name a journal, or were found in one."
    )
    indexed = serializers.IntegerField()
    in_catalogo = serializers.IntegerField(help_text="In Latindex's Catálogo 2.0.")
    unconfirmed = serializers.IntegerField()
    doubtful = serializers.IntegerField()
    share = serializers.FloatField(allow_null=True, help_text="`indexed` over `articles`.")


class IndexedInYearSerializer(IndexedCountsSerializer):
    year = serializers.IntegerField(allow_null=True)


class IndexedInLanguageSerializer(IndexedCountsSerializer):
    language = serializers.CharField(allow_blank=True)


class CitedJournalSerializer(serializers.Serializer):
    journal = JournalSerializer()
    references = serializers.IntegerField()


class JournalReportSerializer(IndexedCountsSerializer):
    years = IndexedInYearSerializer(many=True)
    languages = IndexedInLanguageSerializer(many=True)
    journals = CitedJournalSerializer(many=True, help_text="The twenty most cited.")
