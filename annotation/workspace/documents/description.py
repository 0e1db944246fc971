"""The citing document's own title, authors, year and DOI, as a form and in the API."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from annotation.core.documents.models import MAX_NAME_LENGTH, MAX_TITLE_LENGTH, Document
from annotation.core.references.corrections import bare_doi
from refmine.records import split_names

_YEARS: dict[str, Any] = {"min_value": 1000, "max_value": 2200}
_MAX_AUTHORS = 500
_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S+")


def name_lines(names: Iterable[Mapping[str, str]]) -> list[str]:
    def line(name: Mapping[str, str]) -> str:
        family = " ".join(filter(None, map(name.get, ("non-dropping-particle", "family"))))
        given = " ".join(filter(None, map(name.get, ("given", "dropping-particle"))))
        return name.get("literal") or ", ".join(filter(None, (family, given, name.get("suffix"))))

    return [line(name) for name in names]


def _name(line: str) -> dict[str, str]:
    """A comma parts the family name from the given ones. Without one, the library decides."""
    family, _comma, given = (part.strip() for part in line.partition(","))
    if family and given:
        return {"family": family, "given": given}
    found = split_names(line)
    return dict(found[0]) if len(found) == 1 else {"literal": line}


def _checked_doi(value: str) -> str:
    if (doi := bare_doi(value)) and not _DOI.fullmatch(doi):
        raise ValidationError(_("A DOI looks like 10.1234/abcd."))
    return doi


class DescriptionForm(forms.Form):
    title = forms.CharField(label=_("Title"), required=False, max_length=MAX_TITLE_LENGTH)
    authors = forms.CharField(
        label=_("Authors"),
        required=False,
        max_length=40 * _MAX_AUTHORS,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("One a line, with a comma after the family name: Mora Díaz, Ana"),
    )
    year = forms.IntegerField(label=_("Year"), required=False, localize=False, **_YEARS)
    doi = forms.CharField(label="DOI", required=False, max_length=MAX_NAME_LENGTH)

    def __init__(self, document: Document, data: QueryDict | None = None) -> None:
        self._known = dict(zip(name_lines(document.authors), document.authors, strict=True))
        initial = {name: getattr(document, name) for name in ("title", "year", "doi")}
        super().__init__(
            data, initial=initial | {"authors": "\n".join(name_lines(document.authors))}
        )

    def clean_authors(self) -> list[dict[str, str]]:
        lines = map(str.strip, re.split(r"[\n;]", self.cleaned_data["authors"]))
        return [self._known.get(line) or _name(line) for line in lines if line]

    def clean_doi(self) -> str:
        return _checked_doi(self.cleaned_data["doi"])


class DocumentAuthorSerializer(serializers.Serializer):
    """A CSL name: a person's `family` and `given` names, or a body's `literal` one."""

    family = serializers.CharField(required=False, max_length=MAX_NAME_LENGTH)
    given = serializers.CharField(required=False, max_length=MAX_NAME_LENGTH)
    literal = serializers.CharField(required=False, max_length=MAX_NAME_LENGTH)

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        if ("family" in attrs) == ("literal" in attrs):
            raise ValidationError(_("Give either a family name or a literal one."))
        return attrs


class DocumentChangeSerializer(serializers.Serializer):
    style = serializers.CharField(max_length=50, help_text="For managers.")  # type: ignore[assignment]
    title = serializers.CharField(allow_blank=True, max_length=MAX_TITLE_LENGTH)
    authors = serializers.ListField(child=DocumentAuthorSerializer(), max_length=_MAX_AUTHORS)
    year = serializers.IntegerField(allow_null=True, **_YEARS)
    doi = serializers.CharField(allow_blank=True, max_length=MAX_NAME_LENGTH)
    checked = serializers.BooleanField(help_text="The list was compared with its source.")

    def validate_doi(self, value: str) -> str:
        return _checked_doi(value)
