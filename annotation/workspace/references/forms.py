from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.base.validation import MAX_ID
from annotation.core.references.bulk import MAX_SELECTED, ROLES


class _IdsField(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[int]:
        one = forms.IntegerField(min_value=1, max_value=MAX_ID)
        return [one.clean(each) for each in (value or ())[:MAX_SELECTED]]


class SelectionForm(forms.Form):
    ids = _IdsField(required=False)
    #: Sent to take every match of the filters: how many the page said there were.
    all_matches = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID - 1)
    action = forms.ChoiceField(choices=[(name, name) for name in ROLES])
    user = forms.IntegerField(required=False, min_value=1, max_value=MAX_ID)

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["ids"] or self.cleaned_data["all_matches"]):
            raise forms.ValidationError(_("Select some references first."))


class _PercentField(forms.FloatField):
    """Takes 90, 90% and 0.9 alike, with a point or a comma."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        text = str(value or "").strip()
        number = super().to_python(text.removesuffix("%").strip().replace(",", "."))
        is_share = number is not None and 0 < number <= 1 and not text.endswith("%")
        return round(100 * number, 6) if number and is_share else number


class ThresholdForm(forms.Form):
    percent = _PercentField(
        label=_("Lowest confidence to accept (%)"),
        help_text=_("Both 90 and 0.9 mean 90%."),
        min_value=0,
        max_value=100,
    )
