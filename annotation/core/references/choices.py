"""The languages and styles to offer. People may give others."""

from typing import NamedTuple

from annotation.core.projects.models import Project
from annotation.core.references.selectors import values_in_use
from frontend.styles import FAMILY_NAMES
from frontend.templatetags.ui import language_label

LANGUAGE_CODE = r"^([a-z]{2,3}(-[A-Za-z0-9]{2,8})?)?$"
LANGUAGES = ("es", "pt", "en", "fr", "de", "it", "ca", "gl", "nl", "ru", "ar", "ja")
STYLES = tuple(name for name in FAMILY_NAMES if name != "other")


class Language(NamedTuple):
    code: str
    name: str


def named(codes: list[str]) -> list[Language]:
    return [Language(code, language_label(code).capitalize()) for code in dict.fromkeys(codes)]


def languages_for(project: Project) -> list[Language]:
    return named([*LANGUAGES, *values_in_use(project, "language")])


def styles_for(project: Project) -> list[str]:
    return sorted({*STYLES, *values_in_use(project, "style")})
