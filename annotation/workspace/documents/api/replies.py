"""The forms of what payloads.py gives, for the schema."""

from rest_framework import serializers

from annotation.core.references.models import Status
from refmine.checks import Fault

_SOURCE = "The file, the position, the page or paragraph, and any boxes."


class PageSizeSerializer(serializers.Serializer):
    pages = serializers.IntegerField(help_text="How many in a row have this size.")
    width = serializers.FloatField(help_text="In points.")
    height = serializers.FloatField()


class LayoutSerializer(serializers.Serializer):
    """How the source is cut into parts. Null until it has been read: see `locate`."""

    unit = serializers.CharField(
        allow_null=True, help_text="`page`, `paragraph` or `line`; null for a table or the like."
    )
    parts = serializers.IntegerField()
    places_a_part = serializers.IntegerField(help_text="One page, or so many paragraphs or lines.")
    sizes = PageSizeSerializer(many=True)
    problem = serializers.CharField(allow_blank=True, help_text="Why it could not be read.")
    version = serializers.CharField(allow_blank=True, help_text="Changes with the file.")


class BoxSerializer(serializers.Serializer):
    x = serializers.FloatField()
    y = serializers.FloatField()
    width = serializers.FloatField()
    height = serializers.FloatField()


class LineShareSerializer(serializers.Serializer):
    """The stretch of a line that a reference covers, in code points."""

    id = serializers.IntegerField()
    start = serializers.IntegerField()
    end = serializers.IntegerField()


class SourceLineSerializer(serializers.Serializer):
    text = serializers.CharField(allow_blank=True)
    place = serializers.IntegerField(help_text="Its page, paragraph or line.")
    is_heading = serializers.BooleanField()
    note = serializers.CharField(allow_blank=True, help_text="The label of its footnote.")
    is_spaced = serializers.BooleanField(help_text="Whether there is a gap above it.")
    box = BoxSerializer(allow_null=True)
    references = LineShareSerializer(many=True)


class PrintedReferenceSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    position = serializers.IntegerField()
    status = serializers.ChoiceField(Status.choices)


class PartSerializer(serializers.Serializer):
    number = serializers.IntegerField()
    is_read = serializers.BooleanField(help_text="False for a page whose text is not known.")
    lines = SourceLineSerializer(many=True)
    references = PrintedReferenceSerializer(many=True)


class NumberedReferenceSerializer(PrintedReferenceSerializer):
    text = serializers.CharField()
    spans = serializers.ListField(child=serializers.DictField())
    type = serializers.CharField()
    type_name = serializers.CharField()
    status_name = serializers.CharField()
    version = serializers.CharField(help_text="For `split`, `merge` and `save`.")
    can_change = serializers.BooleanField()
    source = serializers.DictField(help_text=_SOURCE)  # type: ignore[assignment]
    refers_to = serializers.IntegerField(allow_null=True)


class NumberedListSerializer(serializers.Serializer):
    results = NumberedReferenceSerializer(many=True)


class NumberedPageSerializer(NumberedListSerializer):
    count = serializers.IntegerField()
    page = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)


class AsPrintedSerializer(serializers.Serializer):
    document_id = serializers.IntegerField()
    layout = LayoutSerializer(allow_null=True)
    reference = NumberedReferenceSerializer()
    previous = NumberedReferenceSerializer(allow_null=True)
    next = NumberedReferenceSerializer(allow_null=True)


class FindingSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text=f"One of {', '.join(Fault)}.")
    kind_name = serializers.CharField()
    message = serializers.CharField()
    text = serializers.CharField(help_text="The entry, or the citation.")
    reference_id = serializers.IntegerField(allow_null=True)
    position = serializers.IntegerField(allow_null=True)
    source = serializers.DictField(allow_null=True, help_text="Where a citation is.")  # type: ignore[assignment]


class FindingsSerializer(serializers.Serializer):
    results = FindingSerializer(many=True)
    citations_checked = serializers.BooleanField(
        help_text="False if there is no text, or it does not cite the list in a known way."
    )
    is_partial = serializers.BooleanField(help_text="Only the first 5,000 entries were checked.")
