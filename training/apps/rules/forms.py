from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.core.projects.access import Access
from refmine.reference import MAX_REFERENCE_LENGTH
from training.apps.registry.models import Kind, Version
from training.apps.rules import services


class HelpersForm(forms.Form):
    automaton = forms.ModelChoiceField(
        Version.objects.none(), label=Kind.AUTOMATON.label, required=False, empty_label="—"
    )
    base = forms.ModelChoiceField(
        Version.objects.none(), label=Kind.FLUX.label, required=False, empty_label="—"
    )

    def __init__(self, access: Access, data: Any = None) -> None:
        super().__init__(data, initial=services.helpers_of(access.project))
        for name, kind in (("automaton", Kind.AUTOMATON), ("base", Kind.FLUX)):
            field: Any = self.fields[name]
            field.queryset = services.offered(access).filter(kind=kind)


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Automaton or base"),
        help_text=_("An .amd file as SciELO’s Markup uses it, or a base that refmine built."),
    )


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, each) for each in data or ()]


class BuildForm(forms.Form):
    catalogues = _FilesField(
        label=_("Catalogue files"), required=False, help_text=_("BibTeX, RIS, CSL-JSON or CSV.")
    )
    name = forms.CharField(
        label=_("Name"),
        required=False,
        max_length=services.MAX_NAME_LENGTH,
        help_text=_("Optional."),
    )


class DraftForm(forms.Form):
    """An automaton as it is being written. The library judges its text."""

    text = forms.CharField(required=False, strip=False)
    samples = forms.CharField(required=False)

    def clean_samples(self) -> list[str]:
        lines = (line.strip() for line in self.cleaned_data["samples"].splitlines())
        return [line[:MAX_REFERENCE_LENGTH] for line in lines if line]


class SaveForm(DraftForm):
    name = forms.CharField(label=_("Name"), max_length=services.MAX_NAME_LENGTH)
