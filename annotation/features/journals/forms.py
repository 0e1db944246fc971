from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.features.journals.importing import Use
from annotation.features.journals.models import Catalogue, WebSettings
from annotation.features.journals.selectors import Filters
from annotation.features.journals.wording import OUTCOMES


class NewCatalogueForm(forms.ModelForm):
    file = forms.FileField(
        label=_("File"),
        help_text=_("A Latindex export, DOAJ’s CSV, or any table of titles and ISSNs."),
    )

    class Meta:
        model = Catalogue
        fields = ["name"]


class FileForm(forms.Form):
    file = forms.FileField(label=_("File"))
    use = forms.ChoiceField(
        label=_("What to do with it"), choices=Use, initial=Use.UPDATE, widget=forms.RadioSelect
    )


class WebSettingsForm(forms.ModelForm):
    class Meta:
        model = WebSettings
        fields = ["searxng_url", "crossref_email"]


class FiltersForm(forms.Form):
    outcome = forms.ChoiceField(choices=list(OUTCOMES.items()), required=False)
    doubtful = forms.NullBooleanField(required=False)
    journal = forms.CharField(required=False)
    year = forms.IntegerField(min_value=1, max_value=9999, required=False)
    language = forms.CharField(required=False)

    def filters(self) -> Filters:
        """A value that makes no sense filters nothing."""
        self.is_valid()
        return Filters(**self.cleaned_data)


class DecisionForm(forms.Form):
    """With neither `journal` nor `undo`, the link is rejected."""

    journal = forms.CharField(required=False)
    undo = forms.BooleanField(required=False)
    same_name = forms.BooleanField(required=False)
