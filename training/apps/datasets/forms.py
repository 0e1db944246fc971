from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from annotation.core.projects.models import Project
from frontend.styles import style_name
from frontend.templatetags.ui import language_label
from training.apps.base.access import managed_projects
from training.apps.datasets.contents import MAX_REFERENCES
from training.apps.datasets.models import MAX_NAME_LENGTH, MAX_SEED
from training.corpus.styles import LANGUAGES, REDALYC_STYLES, SHORT_NAMES, THESIS_STYLES, family

_USUAL_STYLES = {
    **{name: style_name(family(name)) for name in (*SHORT_NAMES, "ieee")},
    "apa6": "APA 6",
    "redalyc": "Redalyc",
}


class _NamedForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), required=False, max_length=MAX_NAME_LENGTH, help_text=_("Optional.")
    )

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.order_fields([name for name in self.fields if name != "name"])


class SnapshotForm(_NamedForm):
    projects = forms.ModelMultipleChoiceField(
        Project.objects.none(), label=_("Projects"), widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(user, *args)
        self._user = user
        field: Any = self.fields["projects"]
        field.queryset = managed_projects(user)

    def clean_projects(self) -> list[Project]:
        projects = list(self.cleaned_data["projects"])
        if len(projects) > 1 and not self._user.is_superuser:
            raise forms.ValidationError(_("Only a site admin can join several projects."))
        return projects


class CorpusForm(_NamedForm):
    file = forms.FileField(
        label=_("Labelled references"),
        help_text=_("JSON Lines, CoNLL, GIANT, CORA, Redalyc, AnyStyle, GROBID or JATS."),
    )


class SynthesisForm(_NamedForm):
    file = forms.FileField(label=_("Records"), help_text=_("BibTeX or CSL-JSON."))
    styles = forms.MultipleChoiceField(
        label=_("Citation styles"),
        choices=list(_USUAL_STYLES.items()),
        initial=THESIS_STYLES,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    other_styles = forms.CharField(
        label=_("Other styles"),
        required=False,
        max_length=2_000,
        help_text=_("CSL names, parted by commas. With no style chosen, all of them are used."),
    )
    languages = forms.MultipleChoiceField(
        label=_("Languages"),
        choices=lambda: [(code, language_label(code)) for code in LANGUAGES],
        initial=LANGUAGES[:3],
        widget=forms.CheckboxSelectMultiple,
    )
    count = forms.IntegerField(
        label=_("References to make"),
        required=False,
        min_value=1,
        max_value=MAX_REFERENCES,
        help_text=_("One for each record, if blank."),
    )
    noise = forms.FloatField(
        label=_("Noise"),
        initial=0.2,
        min_value=0,
        max_value=1,
        help_text=_("From 0, clean, to 1, badly damaged."),
    )
    seed = forms.IntegerField(label=_("Seed"), initial=0, min_value=0, max_value=MAX_SEED)

    def clean(self) -> None:
        others = self.cleaned_data.pop("other_styles", "").replace(",", " ").split()
        self.cleaned_data["styles"] = [
            style
            for name in [*self.cleaned_data.get("styles", ()), *others]
            for style in (REDALYC_STYLES if name == "redalyc" else [name])
        ]
