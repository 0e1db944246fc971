"""The `Choices` for reading a file, as the pages' forms and the API take them."""

from django import forms
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from refmine.inputs.choices import Notes, Ocr, Split

_LANGUAGE_CODES = r"^[A-Za-z_,;+ -]*$"


class NotesAndScansForm(forms.Form):
    notes = forms.ChoiceField(
        label=_("Footnotes and endnotes"),
        required=False,
        choices=[
            (Notes.AUTO, _("Read them if there is no list")),
            (Notes.ALWAYS, _("Always read them")),
            (Notes.NEVER, _("Never read them")),
        ],
    )
    ocr = forms.ChoiceField(
        label=_("Scanned pages"),
        required=False,
        choices=[
            (Ocr.LIKELY, _("Read the likely pages")),
            (Ocr.ALL, _("Read every page")),
            (Ocr.NEVER, _("Never read them")),
        ],
    )
    ocr_languages = forms.RegexField(
        _LANGUAGE_CODES,
        label=_("Languages of the scans"),
        required=False,
        max_length=100,
        help_text=_("Such as “es, en”. Leave it blank to have them detected."),
    )


class ChoicesSerializer(serializers.Serializer):
    split = serializers.ChoiceField([each.value for each in Split], default=Split.AUTO.value)
    column = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="In a table; found if blank."
    )
    notes = serializers.ChoiceField(
        [each.value for each in Notes],
        default=Notes.AUTO.value,
        help_text="When to read footnotes and endnotes. `auto` reads them where there is no list.",
    )
    ocr = serializers.ChoiceField(
        [each.value for each in Ocr],
        default=Ocr.LIKELY.value,
        help_text="Which scanned pages to read.",
    )
    ocr_languages = serializers.RegexField(
        _LANGUAGE_CODES,
        required=False,
        allow_blank=True,
        max_length=100,
        help_text="Of scanned pages, such as `spa,eng`; detected if blank.",
    )
