from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.base.validation import MAX_ID
from annotation.core.references.bulk import MAX_SELECTED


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
