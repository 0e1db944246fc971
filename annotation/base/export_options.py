"""How an export is to be written, as pages and API routes are told it."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _
from rest_framework import serializers

from refmine.errors import RefmineError
from refmine.formats.options import Options
from refmine.formats.registry import WRITERS


class OptionsSerializer(serializers.Serializer):
    citation_style = serializers.CharField(
        required=False,
        max_length=200,
        help_text="For `text`, `html` and `docx`: `apa` (the default), `abnt`, `vancouver`,"
        " `iso690`, or any name from `/citation-styles`.",
    )
    locale = serializers.CharField(
        required=False,
        max_length=20,
        help_text="The language of the style's wording, such as `es-MX`. By default the style's"
        " own, or else the request's.",
    )
    citing_doi = serializers.CharField(
        required=False,
        max_length=300,
        help_text="For `crossref`: the DOI of the one citing document, which makes it a deposit.",
    )
    depositor = serializers.CharField(
        required=False, max_length=130, help_text="For a deposit. By default your name."
    )
    depositor_email = serializers.EmailField(
        required=False, max_length=200, help_text="For a deposit. By default your address."
    )
    each_document = serializers.BooleanField(
        required=False, help_text="A ZIP with one file for each document."
    )


def options_of(given: Mapping[str, Any], user: Any) -> Options:
    """From what `OptionsSerializer` has passed."""
    return Options(
        style=given.get("citation_style") or Options().style,
        locale=given.get("locale", ""),
        language=get_language() or "en",
        citing_doi=given.get("citing_doi", ""),
        depositor=given.get("depositor") or user.get_full_name() or user.get_username(),
        depositor_email=given.get("depositor_email") or user.email,
        each_document=given.get("each_document", False),
    )


def options_of_page(sent: Any, user: Any, format_name: str) -> Options:
    """From a page's form, whose fields for other formats are ignored. Raises RefmineError."""
    names = ["each_document"]
    names += ["citing_doi", "depositor", "depositor_email"] if format_name == "crossref" else []
    names += ["citation_style", "locale"] if WRITERS[format_name].is_styled else []
    given = {name: value for name in names if (value := sent.get(name, "").strip())}
    if "citation_style" in names and sent.get("citation_style") == "":
        given["citation_style"] = sent.get("other_style", "").strip()
        if not given["citation_style"]:
            raise RefmineError(_("Type the name of a citation style or a journal."))
    serializer = OptionsSerializer(data=given)
    if not serializer.is_valid():
        raise RefmineError(next(iter(serializer.errors.values()))[0])
    return options_of(serializer.validated_data, user)
