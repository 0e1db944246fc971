"""The seven citations that Redalyc offers for an article, as in Figure 3.2 of the thesis.

Its quirks are kept: no space before the pages, and a stray "y" after a lone author.
"""

import re
from dataclasses import dataclass

from refmine.reference import CslItem, Label, Span
from training.corpus.marks import mark, unmark

_MONTHS = [
    "Enero",
    "Febrero",
    "Marzo",
    "Abril",
    "Mayo",
    "Junio",
    "Julio",
    "Agosto",
    "Septiembre",
    "Octubre",
    "Noviembre",
    "Diciembre",
]
_CONSULTED = "<[fecha de Consulta {accessed}].>< ISSN: {issn}.>< Disponible en: {url}>"
_SOURCE = "< {container-title}>< {publisher}>"
#: Between angle brackets, a field and the wording that goes when it is missing.
_PART = re.compile(r"<([^{]*)\{([\w-]+)\}([^>]*)>")


@dataclass(frozen=True, slots=True)
class RedalycStyle:
    template: str
    before_last_author: str = ", "
    after_lone_author: str = ""
    medium: str = ""

    def render(self, record: CslItem) -> tuple[str, tuple[Span, ...]]:
        """The text and spans of a record that `printable` has prepared."""
        values = self._values(record)

        def fill(part: re.Match[str]) -> str:
            before, name, after = part.groups()
            if name == "author" and len(record.get("author", ())) == 1:
                after = self.after_lone_author or after
            return before + mark(Label(name), values[name]) + after if values.get(name) else ""

        return unmark(_PART.sub(fill, self.template))

    def _values(self, record: CslItem) -> dict[str, str]:
        values = {name.lower(): value for name, value in record.items() if isinstance(value, str)}
        values["genre"] = self.medium
        values["note"] = "Redalyc" if "url" in values else ""
        if "container-title" in values:
            values.pop("publisher", None)
        if names := [_inverted(name) for name in record.get("author", ())]:
            values["author"] = self.before_last_author.join(
                filter(None, [", ".join(names[:-1]), names[-1]])
            )
        if issued := record.get("issued"):
            values["year"] = issued.get("literal") or str(issued["date-parts"][0][0])
        match record.get("accessed"):
            case {"date-parts": [[year, month, day]]}:
                values["accessed"] = f"{day} de {_MONTHS[month - 1]} de {year}"
        return values


def _inverted(name: dict[str, str]) -> str:
    family = " ".join(filter(None, map(name.get, ("non-dropping-particle", "family", "literal"))))
    return ", ".join(filter(None, [family, name.get("given")]))


REDALYC = {
    "redalyc-apa6": RedalycStyle(
        "<{author}>< ({year}).>< {title}.>"
        + _SOURCE
        + ", <{volume}><({issue})><,{page}>."
        + _CONSULTED,
        ", & ",
    ),
    "redalyc-mla": RedalycStyle(
        '<{author}.>< "{title}.">' + _SOURCE + "<, vol. {volume}><, no. {issue}><, {year}>"
        "<, pp.{page}>.< {note},>< {url}>",
        ", y ",
        ", y",
    ),
    "redalyc-chicago": RedalycStyle(
        '<{author}.>< "{title}.">' + _SOURCE + "< {volume}><, no. {issue}>< ({year})><:{page}>."
        "< {note},>< {url}>",
        ", y ",
        ", y",
    ),
    "redalyc-vancouver": RedalycStyle(
        "<{author},>< {title}.>" + _SOURCE + "< [{genre}]>. <{year}><;{volume}><({issue})>"
        "<:{page}>.< Recuperado de: {url}>",
        medium="Internet",
    ),
    "redalyc-harvard": RedalycStyle(
        '<{author}>< ({year}),>< "{title}.">' + _SOURCE + "<, Vol. {volume}><, núm.{issue}>"
        "<, pp.{page}>< [Consultado: {accessed}]>.< ISSN: {issn}.>< Disponible en : {url}>",
        " y ",
        " y",
    ),
    "redalyc-iso690": RedalycStyle(
        "<{author}.>< {title}.>" + _SOURCE + "< [{genre}]>. <{year}>, <{volume}><({issue})>"
        "<, {page}>" + _CONSULTED,
        medium="en línea",
    ),
    "redalyc-nlm": RedalycStyle(
        "<{author}.>< {title}.>"
        + _SOURCE
        + ". <{year}><;{volume}><({issue})><:{page}>."
        + _CONSULTED
    ),
}
