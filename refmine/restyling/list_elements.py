"""What a finished list needs of the elements: formatting, "et al.", ranges of dates, sort keys."""

import re
from dataclasses import dataclass, field
from typing import Any

from citeproc import model

from refmine.restyling import elements, marks
from refmine.restyling.elements import Cite, Plain
from refmine.restyling.names import Name, Names

_NUMERIC = re.compile(r"[a-zA-Z]*\d+[a-zA-Z]*(?: ?[-–,&] ?[a-zA-Z]*\d+[a-zA-Z]*)*")
_AFTER_COLON = re.compile(r"(?<=[:?!] )[a-z](?=[a-z]*\b(?![./]))")
_DATE_PARTS = ("year", "month", "day")


@dataclass
class ListCite(Cite):
    #: The roles whose names ended in "et al." where they were cited.
    shortened: tuple[str, ...] = ()
    #: While a sort key is rendered: the options that it sets for names.
    sorting: dict[str, str] | None = None
    #: The first list of names in the entry before, and in this one.
    earlier_names: str = ""
    first_names: list[str] = field(default_factory=list)

    def show(self, variable: str, text: str) -> str:
        return marks.as_value(text)


class _Formatted(Plain):
    items: Any
    # An English article's journal may well be a Revista de Saúde.
    _stop_words = (
        *("a", "an", "and", "as", "at", "but", "by", "down", "for", "from", "in", "into", "nor"),
        *("of", "on", "onto", "or", "over", "so", "the", "till", "to", "up", "via", "with", "yet"),
        *("da", "das", "de", "del", "des", "do", "dos", "du", "e", "el", "em", "en", "et", "la"),
        *("las", "le", "les", "los", "para", "und", "van", "von", "y"),
    )

    def quote(self, text: str) -> str:
        if self.get("quotes") != "true":
            return text
        outer, inner = (
            [self.get_single_term(f"{side}-{kind}") for side in ("open", "close")]
            for kind in ("quote", "inner-quote")
        )
        nested = text.replace(outer[0], inner[0]).replace(outer[1], inner[1])
        return f"{outer[0]}{nested}{outer[1]}"

    def format(self, text: Any) -> Any:
        return text and marks.formatted(str(text), self.items())

    def case(self, text: str | None, language: str | None = None) -> str | None:
        is_title = self.get("text-case") == "title"
        # A term is capitalised in any language: (Eds.), not (eds.).
        text = super().case(text, "en" if isinstance(self, model.Label) else language)
        if text and is_title and language == "en":
            return _AFTER_COLON.sub(lambda letter: letter[0].upper(), text)
        return text


class Label(elements.TermLabel):
    def process(self, item: Cite, role: str | None = None, plural: bool = False, **_: Any) -> Any:
        variable = self.get("variable")
        if role or not (value := item.value(variable)):
            return super().process(item, role, plural)
        if variable.startswith("number-of"):
            plural = value != "1"
        else:
            plural = bool(re.search(r"\d ?[-–,&] ?[a-zA-Z]?\d", value))
        return super().process(item, variable, plural)


class If(elements.If):
    def _is_numeric(self, item: Cite) -> list[bool]:
        values = (item.value(variable) for variable in self.get("is-numeric").split())
        return [isinstance(value, str) and bool(_NUMERIC.fullmatch(value)) for value in values]


class Date(elements.Date):
    def process(self, item: Any, **_: Any) -> str | None:
        if not (date := item.take(variable := self.get("variable"))):
            return None
        if "text" in date:
            text = date["text"]
        elif item.sorting is not None:
            shown = {part.get("name") for part in self}
            text = " ".join(str(date.get(name, 0) if name in shown else 0) for name in _DATE_PARTS)
        else:
            text = self._range(date, date["end"]) if "end" in date else self._single(date)
        if not text:
            item.printed.pop()
            return None
        return self.wrap(self.format(text if "year" in date else item.show(variable, text)))

    def _single(self, date: Any) -> str:
        return self.join(part.render(date) for part in self)

    def _range(self, start: Any, end: Any) -> str:
        """The parts that both ends share are printed once, as in 3–5 May 2019."""
        parts = list(self)
        first = next((n for n, p in enumerate(_DATE_PARTS) if start.get(p) != end.get(p)), 3)
        differing = [
            index
            for index, part in enumerate(parts)
            if part.get("name") in _DATE_PARTS[first:] and part.get("name") in start
        ]
        if not differing:
            return self._single(start)
        low, high = differing[0], differing[-1]
        opening = self.join(part.render(start) for part in parts[: high + 1])
        closing = self.join(part.render(end) for part in parts[low:])
        opening = opening.removesuffix(parts[high].get("suffix", ""))
        return f"{opening}–{closing.removeprefix(parts[low].get('prefix', ''))}"


class DatePart(Plain, model.Date_Part):
    def process(self, date: Any, context: Any = None) -> str | None:
        name = self.get("name")
        has_season = name == "month" and "season" in date and "numeric" not in self.get("form", "")
        if name not in date and not has_season:
            return None
        text = str(super().process(date, context))
        return text + date.get("year-suffix", "") if name == "year" else text


_OWN = {"label": Label, "if": If, "else-if": If, "date": Date, "date-part": DatePart}
LIST_ELEMENTS: dict[str, type] = {
    tag: type(element.__name__, (_Formatted, element), {})
    for tag, element in (elements.ELEMENTS | _OWN | {"name": Name, "names": Names}).items()
}
