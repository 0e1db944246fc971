"""Works, sorted, numbered and printed in one style and locale."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, product
from pathlib import Path
from string import ascii_lowercase
from typing import Any, NamedTuple

from lxml import etree

from refmine.errors import RefmineError, worded
from refmine.reference import CslItem
from refmine.restyling import catalogue, marks
from refmine.restyling.elements import style_parser
from refmine.restyling.items import copy_of, variables_of
from refmine.restyling.list_elements import LIST_ELEMENTS, ListCite
from refmine.restyling.marks import Run
from refmine.restyling.preparing import CS, prepare
from refmine.restyling.sorting import order_of

# What citeproc-py raises for rules that make no sense; it has no error class of its own.
_BROKEN_RULES = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, RuntimeError)


class Work(NamedTuple):
    item: CslItem
    #: As it was cited. It stands in for a record with too little to print.
    text: str
    #: The roles whose names ended in "et al.".
    shortened: tuple[str, ...] = ()


class Entry(NamedTuple):
    #: The number in the margin, in styles that have one.
    label: list[Run]
    body: list[Run]
    is_restyled: bool = True

    @property
    def runs(self) -> list[Run]:
        return [*self.label, Run(" "), *self.body] if self.label else self.body

    def __str__(self) -> str:
        return "".join(run.text for run in self.runs)


class Bibliography:
    """`locale` outranks the style's own, and `language` serves where neither is given."""

    def __init__(self, style: str | Path, locale: str = "", language: str = "en") -> None:
        self._name = str(style)
        wanted = locale and catalogue.find_locale(locale)
        xml, own = catalogue.find_style(style, (wanted or language).partition("-")[0])
        self.locale = wanted or catalogue.find_locale(own or language)
        # lxml keeps attributes set on an element only while Python holds that element.
        self._root: Any = etree.fromstring(xml, style_parser(LIST_ELEMENTS))
        try:
            self._section = prepare(self._root, self.locale)
        except _BROKEN_RULES as error:
            raise self._broken() from error
        self._has_labels = bool(self._section.get("second-field-align"))
        self.is_hanging = self._has_labels or self._section.get("hanging-indent") == "true"

    def entries(self, works: Sequence[Work]) -> list[Entry]:
        try:
            return list(self._entries(works))
        except _BROKEN_RULES as error:
            raise self._broken() from error

    def _broken(self) -> RefmineError:
        return RefmineError(worded("the rules of the style %(name)s are broken", name=self._name))

    def _entries(self, works: Sequence[Work]) -> Iterator[Entry]:
        records = [self._variables(work.item, number) for number, work in enumerate(works, 1)]
        as_printed = {n: work.text for n, work in enumerate(works) if not _says_enough(work.item)}
        order = order_of(self._section, records, as_printed, self.locale)
        self._tell_years_apart([records[index] for index in order if index not in as_printed])
        earlier_names = ""
        for number, index in enumerate(order, 1):
            work, variables = works[index], records[index]
            variables["citation_number"] = str(number)
            cite = ListCite(variables, shortened=work.shortened, earlier_names=earlier_names)
            entry = self._entry(cite)
            if index in as_printed or not entry.body:
                entry = Entry(entry.label, [Run(work.text)], is_restyled=False)
            earlier_names = "".join(cite.first_names[:1]) if entry.is_restyled else ""
            yield entry

    def _variables(self, item: CslItem, number: int) -> Any:
        variables = variables_of(item)
        variables["citation_number"] = str(number)
        variables.setdefault("language", self.locale)
        return variables

    def _entry(self, cite: ListCite) -> Entry:
        cite.reference = copy_of(cite.reference)
        layout = self._section.layout
        parts = [str(child.render(cite) or "") for child in layout]
        label = layout.get("prefix", "") + parts.pop(0) if self._has_labels else ""
        body = ("" if self._has_labels else layout.get("prefix", "")) + "".join(parts)
        body = layout.format(body + layout.get("suffix", "")) if any(parts) else ""
        in_quote = self._root.locale_options.get("punctuation-in-quote") == "true"
        return Entry(marks.runs(label), marks.runs(body, punctuation_in_quote=in_quote))

    def _tell_years_apart(self, records: list[Any]) -> None:
        """A printed `2019a` is kept, since the text cites it so. Others get the next letters."""
        if self._root.citation.get("disambiguate-add-year-suffix") != "true":
            for variables in records:
                variables.pop("year_suffix", None)
            return
        alike = defaultdict(list)
        for variables in records:
            names = variables.get("author") or variables.get("editor")
            if names and (year := variables.get("issued", {}).get("year")):
                alike[repr(names), year].append(variables)
        for group in (group for group in alike.values() if len(group) > 1):
            taken = {variables.get("year_suffix") for variables in group}
            free = (letters for letters in _letters() if letters not in taken)
            for variables in group:
                variables["year_suffix"] = variables.get("year_suffix") or next(free)
        if self._root.find(f".//{CS}text[@variable='year-suffix']") is None:
            for variables in (each for each in records if "issued" in each):
                variables["issued"]["year-suffix"] = variables.get("year_suffix", "")


def _says_enough(item: CslItem) -> bool:
    return bool(item.get("title") or item.get("container-title"))


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))
