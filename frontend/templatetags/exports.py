"""The choices that the forms of exports offer."""

from collections.abc import Iterable

from django import template

from refmine.formats.origins import by_document
from refmine.reference import Reference
from refmine.restyling import catalogue

register = template.Library()

_FIRST_LANGUAGES = ("es", "pt", "en")


@register.simple_tag
def favourite_styles() -> dict[str, str]:
    return catalogue.FAVOURITES


@register.simple_tag
def style_locales() -> list[tuple[str, str]]:
    """Those of the site's own languages come first."""
    locales = catalogue.locales().items()
    return sorted(locales, key=lambda each: (each[0][:2] not in _FIRST_LANGUAGES, each[1]))


@register.filter
def document_count(references: Iterable[Reference]) -> int:
    return sum(1 for _ in by_document(references))
