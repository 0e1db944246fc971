"""A parsed style, joined with a locale's terms and formats of dates."""

from collections import ChainMap
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

from citeproc import LOCALES_PATH, PRIMARY_DIALECTS
from lxml import etree

from refmine.restyling.elements import NAMESPACE

CS = f"{{{NAMESPACE}}}"

_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
# The French locale has superscript letters, which plain text loses.
_ON_THE_LINE = str.maketrans("ᵉʳᵒˢ", "eros")

Terms = dict[tuple[str, str], tuple[str, str]]


def prepare(root: Any, dialect: str) -> Any:
    """Put on the root the tables that the elements read.

    Returns the section to print: the bibliography, or the citation of a style that has none.
    """
    section = root.citation if root.bibliography is None else root.bibliography
    locales = _locales(root, dialect)
    root.macros = {macro.get("name"): macro for macro in root.iterfind(f"{CS}macro")}
    root.options = {**root.attrib, **section.attrib}
    root.term_table = ChainMap(*map(_terms, locales[:-1]), _standard_terms(locales[-1]))
    root.locale_options = ChainMap(
        *(dict(o.attrib) for each in locales for o in each.iterfind(f"{CS}style-options"))
    )
    for part in (section.layout, *root.macros.values()):
        _spell_out_dates(part, locales)
        _make_defaults_explicit(part)
    return section


def _locales(root: Any, dialect: str) -> list[Any]:
    """The locales that apply, most specific first; the last is the standard one."""
    language = dialect.partition("-")[0]
    inline = {locale.get(_LANG): locale for locale in root.iterfind(f"{CS}locale")}
    found = [inline[name] for name in (dialect, language, None) if name in inline]
    standards = map(_standard_locale, (dialect, PRIMARY_DIALECTS.get(language, ""), "en-US"))
    return [*found, next(each for each in standards if each is not None)]


@cache
def _standard_locale(dialect: str) -> Any:
    path = Path(LOCALES_PATH) / f"locales-{dialect}.xml"
    parser = etree.XMLParser(remove_comments=True)
    return etree.fromstring(path.read_bytes(), parser) if path.is_file() else None


def _terms(locale: Any) -> Terms:
    terms: Terms = {}
    for term in locale.iter(f"{CS}term"):
        single, plural = (
            term.findtext(f"{CS}{number}", term.text or "").translate(_ON_THE_LINE)
            for number in ("single", "multiple")
        )
        terms.setdefault((term.get("name"), term.get("form", "long")), (single, plural))
    return terms


_standard_terms = cache(_terms)


def _spell_out_dates(part: Any, locales: list[Any]) -> None:
    """Copy the locale's format into each localised date: citeproc-py would alter the locale."""
    for date in part.findall(f".//{CS}date[@form]"):
        path = f"{CS}date[@form='{date.attrib.pop('form')}']"
        pattern = next(found for locale in locales for found in locale.iterfind(path))
        overrides = {child.get("name"): dict(child.attrib) for child in date}
        shown = date.get("date-parts", "year-month-day").split("-")
        date[:] = [deepcopy(child) for child in pattern if child.get("name") in shown]
        date.set("delimiter", pattern.get("delimiter", ""))
        for child in date:
            child.attrib.update(overrides.get(child.get("name"), {}))


def _make_defaults_explicit(part: Any) -> None:
    for names in part.findall(f".//{CS}names"):
        if names.name is None and names.getparent().tag != f"{CS}substitute":
            names.insert(0, names.makeelement(f"{CS}name"))
    for block in part.iterfind(".//*[@display]"):
        block.set("prefix", " " + block.get("prefix", ""))
        block.set("suffix", block.get("suffix", "") + " ")
    for condition in part.iterfind(".//*[@disambiguate]"):
        # citeproc-py takes this test to be true; no record has such a variable.
        condition.set("variable", f"{condition.get('variable', '')} disambiguate")
