"""One CSL style in one language, ready to render many records with their fields marked."""

from typing import Any

from citeproc import source
from lxml import etree

from refmine.reference import CslItem, Label, Span
from refmine.restyling.elements import ELEMENTS, Cite, style_parser
from refmine.restyling.preparing import CS, prepare
from training.corpus.marks import mark, unmark

_DIALECTS = {"es": "es-ES", "pt": "pt-BR", "en": "en-US", "fr": "fr-FR", "de": "de-DE"}
#: The CSL variables that are printed, and their labels.
_LABELS = {
    **{name: Label(name) for name in ("author", "editor", "translator", "title", "volume")},
    **{name: Label(name) for name in ("container-title", "issue", "page", "publisher")},
    **{name: Label(name) for name in ("edition", "genre", "accessed", "note")},
    **{name: Label(name.lower()) for name in ("DOI", "URL", "ISBN", "ISSN")},
    **dict.fromkeys(("title-short",), Label.TITLE),
    **dict.fromkeys(("container-title-short", "event-title", "event"), Label.CONTAINER_TITLE),
    **dict.fromkeys(("publisher-place", "event-place"), Label.LOCATION),
    **dict.fromkeys(("collection-title", "collection-number"), Label.SERIES),
    **dict.fromkeys(("number", "PMID", "PMCID"), Label.IDENTIFIER),
    "issued": Label.YEAR,
    "page-first": Label.PAGE,
    "medium": Label.GENRE,
    "number-of-pages": Label.NOTE,
    "citation-number": Label.NUMBER,
}


class _LabelledCite(Cite):
    def show(self, variable: str, text: str) -> str | None:
        return mark(_LABELS[variable], text) if variable in _LABELS else None


class CslStyle:
    """Renders a style's bibliography entry, or its first note if it has no bibliography."""

    def __init__(self, xml: bytes, language: str) -> None:
        # lxml keeps attributes set on an element only while Python holds that element.
        root: Any = etree.fromstring(xml, style_parser(ELEMENTS))
        self._root = root
        own = root.get("default-locale", "")
        section = prepare(root, own if own.startswith(f"{language}-") else _DIALECTS[language])
        self._layout = section.layout
        if section.get("second-field-align"):
            self._layout.insert(1, root.makeelement(f"{CS}text", value=" "))

    def render(self, record: CslItem) -> tuple[str, tuple[Span, ...]]:
        """The text and spans of a record that `printable` has prepared."""
        cite = _LabelledCite(_citeproc_reference(record))
        marked = self._layout.wrap(self._layout.render_children(cite)) or ""
        in_quote = self._root.locale_options.get("punctuation-in-quote") == "true"
        return unmark(marked, punctuation_in_quote=in_quote)


def _citeproc_reference(record: CslItem) -> Any:
    reference = source.Reference("", record["type"])
    for variable, value in record.items():
        if isinstance(value, list):
            value = [source.Name(**name) for name in value]
        elif isinstance(value, dict) and "literal" in value:
            value = source.LiteralDate(value["literal"])
        elif isinstance(value, dict):
            parts = zip(("year", "month", "day"), value["date-parts"][0], strict=False)
            value = source.Date(**dict(parts))
        reference[variable.replace("-", "_")] = value
    return reference
