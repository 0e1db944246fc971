from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.prepared import MAX_ID
from annotation.references.bulk import MAX_SELECTED
from annotation.references.models import Status
from annotation.references.places import MAX_DOCUMENT_ID
from annotation.references.selectors import Filters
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


class _IdsField(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[int]:
        one = forms.IntegerField(min_value=1, max_value=MAX_ID)
        return [one.clean(each) for each in (value or ())[:MAX_SELECTED]]


class SelectionForm(forms.Form):
    ids = _IdsField(error_messages={"required": _("Select some references first.")})
    action = forms.ChoiceField(choices=[(name, name) for name in ("accept", "assign", "delete")])
    user = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID)


class ThresholdForm(forms.Form):
    percent = forms.FloatField(
        label=_("Lowest confidence to accept (%)"), min_value=0, max_value=100, initial=98
    )
