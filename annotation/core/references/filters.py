"""The filters of the list and of exports, as pages and the API receive them."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from annotation.base.validation import MAX_ID
from annotation.core.projects.api_base import IdField
from annotation.core.references import faults
from annotation.core.references.models import Status
from annotation.core.references.places import MAX_DOCUMENT_ID
from annotation.core.references.selectors import Filters
from frontend.templatetags.ui import CONFIDENT, DOUBTFUL
from refmine.reference import MAX_REFERENCE_LENGTH

#: The ranges of the confidence badge's three colours, and the surest of all.
BANDS = {
    "low": (_("Below 70%"), None, DOUBTFUL),
    "medium": (_("70% to 90%"), DOUBTFUL, CONFIDENT),
    "high": (_("90% or more"), CONFIDENT, None),
    "highest": (_("98% or more"), 0.98, None),
}


class ListForm(forms.Form):
    """The list's query string."""

    search = forms.CharField(required=False, max_length=MAX_REFERENCE_LENGTH)
    status = forms.ChoiceField(required=False, choices=Status.choices)
    language = forms.CharField(required=False)
    style = forms.CharField(required=False)
    type = forms.CharField(required=False)
    finding = forms.ChoiceField(required=False, choices=faults.CHOICES)
    confidence = forms.ChoiceField(required=False, choices=[(band, band) for band in BANDS])
    document = forms.IntegerField(required=False, min_value=1, max_value=MAX_DOCUMENT_ID)
    person = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID)
    assignee = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID)
    duplicates = forms.BooleanField(required=False)
    after = forms.IntegerField(required=False, min_value=0, max_value=MAX_ID - 1)
    before = forms.IntegerField(required=False, min_value=0, max_value=MAX_ID)

    def filters(self) -> Filters:
        """Of its valid fields: the page shows which filters are in force."""
        self.is_valid()
        given = dict(self.cleaned_data)
        _name, lowest, highest = BANDS.get(given.pop("confidence", ""), (None, None, None))
        fields = {name: value for name, value in given.items() if name not in ("after", "before")}
        return Filters(**fields, min_confidence=lowest, max_confidence=highest)


class ProbabilityField(serializers.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=1, **options)

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if value != value:
            self.fail("invalid")
        return value


class FiltersSerializer(serializers.Serializer):
    """The fields of `Filters`, from a query string."""

    search = serializers.CharField(
        required=False, allow_blank=True, max_length=MAX_REFERENCE_LENGTH
    )
    status = serializers.ChoiceField(Status.choices, required=False)
    language = serializers.CharField(required=False, max_length=12)
    style = serializers.CharField(required=False, max_length=50)  # type: ignore[assignment]
    type = serializers.CharField(required=False, max_length=30, help_text="A CSL type.")
    doi = serializers.CharField(required=False, max_length=400)
    finding = serializers.ChoiceField(
        faults.CHOICES, required=False, help_text="What the checks have found in it."
    )
    min_confidence = ProbabilityField(required=False)
    max_confidence = ProbabilityField(required=False, help_text="Exclusive.")
    document = serializers.IntegerField(min_value=1, max_value=MAX_DOCUMENT_ID, required=False)
    person = IdField(required=False, help_text="A user who changed, accepted or reviewed it.")
    assignee = IdField(required=False)
    duplicates = serializers.BooleanField(required=False)
