"""The styles that records can be rendered in, their short names and their families."""

import re
from collections.abc import Callable
from functools import cache
from typing import Protocol

from refmine.errors import InputError
from refmine.reference import CslItem, Span
from training.corpus.redalyc_styles import REDALYC

LANGUAGES = ("es", "pt", "en", "fr", "de")

SHORT_NAMES = {
    "apa6": "apa-6th-edition",
    "mla": "modern-language-association",
    "chicago": "chicago-author-date-17th-edition",
    "vancouver": "elsevier-vancouver",
    "harvard": "harvard-cite-them-right",
    "iso690": "iso690-author-date-es",
    "nlm": "nlm-citation-sequence",
    "abnt": "associacao-brasileira-de-normas-tecnicas",
}
#: The thesis's seven as CSL defines them, in any language.
THESIS_STYLES = tuple(SHORT_NAMES)[:7]
#: The same seven in Redalyc's Spanish wording, whatever the language of the work.
REDALYC_STYLES = tuple(REDALYC)

_FAMILY_PATTERNS = {
    "apa": r"apa6?|american-psychological-association",
    "mla": r"mla|modern-language-association",
    "chicago": r"chicago|turabian",
    "vancouver": r"vancouver",
    "harvard": r"harvard\d?",
    "iso690": r"iso-?690",
    "nlm": r"nlm|national-library-of-medicine",
    "abnt": r"abnt|associacao-brasileira-de-normas-tecnicas",
    "ieee": r"ieee",
}
FAMILIES = (*_FAMILY_PATTERNS, "other")


class Style(Protocol):
    def render(self, record: CslItem) -> tuple[str, tuple[Span, ...]]: ...


def family(style: str | None) -> str:
    """One of FAMILIES, going by the style's name."""
    for name, pattern in _FAMILY_PATTERNS.items():
        if re.search(rf"\b(?:{pattern})\b", style or ""):
            return name
    return "other"


@cache
def csl_styles() -> tuple[str, ...]:
    """The names of all the independent CSL styles."""
    from refmine.restyling import catalogue

    return tuple(sorted(path.stem for path in catalogue.FOLDER.glob("*.csl")))


def open_style(name: str) -> Callable[[str], Style]:
    """A function from a language to the style in it. Raises InputError for an unknown name."""
    if name in REDALYC:
        return lambda language: REDALYC[name]
    # Scoring needs only the names above, and starts sooner without citeproc.
    from refmine.restyling import catalogue
    from training.corpus.csl_style import CslStyle

    if not (path := catalogue.style_path(SHORT_NAMES.get(name, name))):
        raise InputError(name, None, "no such style; `refmine corpus styles` lists them")
    return cache(lambda language: CslStyle(path.read_bytes(), language))
