from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from annotation.base.reading_choices import NotesAndScansForm
from annotation.core.documents.models import MAX_NAME_LENGTH
from annotation.core.projects.models import Project
from annotation.core.references.choices import languages_for
from annotation.features.parsing.forms import PasteForm
from refmine.inputs.packages import is_system_file


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        return [super(_FilesField, self).clean(file, initial) for file in data or ()]


class StyleForm(forms.Form):
    style = forms.CharField(max_length=50)


class ColumnForm(forms.Form):
    column = forms.CharField(max_length=200)


class ImportForm(PasteForm, NotesAndScansForm):
    # An empty file fails in its own job, and does not hold back the others.
    files = _FilesField(label=_("Files"), required=False, allow_empty_file=True)  # type: ignore[assignment]
    folder = _FilesField(
        label=_("Or a folder"),
        required=False,
        allow_empty_file=True,
        widget=_FilesInput({"webkitdirectory": True}),
        help_text=_("Up to 500 files. For more, upload the folder as a ZIP."),
    )
    name = forms.CharField(
        label=_("Name for the pasted text"), required=False, max_length=MAX_NAME_LENGTH
    )
    column = forms.CharField(
        label=_("Column of references"),
        required=False,
        max_length=200,
        help_text=_("For a table. Leave it blank to have it found."),
    )
    language = forms.ChoiceField(label=_("Language"), required=False)
    style = forms.CharField(
        label=_("Citation style"),
        required=False,
        max_length=50,
        widget=forms.TextInput({"list": "styles"}),
        help_text=_("Leave it blank to have it guessed."),
    )
    labels_approved = forms.BooleanField(
        label=_("People have already checked the labels in these files"),
        required=False,
        help_text=_("Labelled references then arrive approved, and can be used for training."),
    )

    def __init__(self, project: Project, *args: Any) -> None:
        super().__init__(*args)
        self.fields["text"].required, self.fields["text"].label = False, _("Or paste references")
        languages: Any = self.fields["language"]
        languages.choices = [("", _("Detect")), *languages_for(project)]

    def clean_text(self) -> str:
        return str(self.cleaned_data["text"])

    def clean_folder(self) -> list[UploadedFile]:
        return [file for file in self.cleaned_data["folder"] if not is_system_file(file.name)]

    def clean(self) -> None:
        files = self.cleaned_data.get("files") or self.cleaned_data.get("folder")
        if not (files or self.cleaned_data.get("text", "").strip()):
            raise forms.ValidationError(_("Choose a file or paste some references."))
