from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from refmine.reading import Split


class PasteForm(forms.Form):
    text = forms.CharField(
        label=_("References"),
        # Indents and blank lines show where entries begin, and place the skipped lines.
        strip=False,
        widget=forms.Textarea(
            {
                "rows": 7,
                "dir": "auto",
                "spellcheck": "false",
                "placeholder": _("Paste a bibliography in any style or language"),
            }
        ),
    )
    split = forms.TypedChoiceField(
        label=_("Where references begin"),
        choices=[(Split.AUTO, _("Detect")), (Split.LINES, _("One per line"))],
        coerce=Split,
        initial=Split.AUTO,
        required=False,
        empty_value=Split.AUTO,
        widget=forms.RadioSelect,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A line with a NUL is skipped and reported by the reader; it must not lose the others.
        self.fields["text"].validators.clear()

    def clean_text(self) -> str:
        text: str = self.cleaned_data["text"]
        if not text.strip():
            raise forms.ValidationError(_("Paste at least one reference."))
        return text


class PasteOrFileForm(PasteForm):
    """A file, where there is one, is read in place of the text."""

    # The reader says what is wrong with an empty file, naming it.
    file = forms.FileField(label=_("Choose a file"), required=False, allow_empty_file=True)
    column = forms.CharField(
        label=_("Column of references"),
        required=False,
        max_length=200,
        empty_value=None,
        widget=forms.TextInput({"placeholder": _("Detect"), "size": 14}),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["text"].required = False

    def clean_text(self) -> str:
        return "" if self.files.get("file") else super().clean_text()
