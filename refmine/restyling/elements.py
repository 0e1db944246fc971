"""citeproc-py's elements, brought to the CSL 1.0.2 specification.

As it comes, it prints stray terms and repeats fields. The overrides also replace its XPath
look-ups, which take most of its time, with dictionaries.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from citeproc import model
from citeproc.formatter import plain
from lxml import etree

NAMESPACE = "http://purl.org/net/xbiblio/csl"

_FALLBACK_FORMS = {"verb-short": "verb", "symbol": "short", "verb": "long", "short": "long"}
_FIRST_LETTER = re.compile(r"[^\W_]")
_LOWER_CASE_WORD = re.compile(r"(?<![^\s\ue001-\ue0ff])[a-z]+(?![\w./])")


@dataclass
class Cite:
    """One record on its way through a style."""

    reference: Any
    asked: int = 0
    printed: list[str] = field(default_factory=list)
    #: Variables that stood in for the author, and so are not printed again.
    spent: set[str] = field(default_factory=set)
    has_locator = False

    def __contains__(self, name: str) -> bool:
        return False

    def value(self, variable: str) -> Any:
        return None if variable in self.spent else self.reference.get(variable.replace("-", "_"))

    def take(self, variable: str) -> Any:
        self.asked += variable != "year-suffix"
        if value := self.value(variable):
            self.printed.append(variable)
        return value

    def show(self, variable: str, text: str) -> str | None:
        """What stands in the output for a variable's text."""
        return text

    def unless_empty(self, render: Callable[[], Any]) -> Any:
        """Nothing, if all the variables that `render` asks for are missing."""
        asked, printed = self.asked, len(self.printed)
        text = render()
        return None if self.asked > asked and len(self.printed) == printed else text


class Plain:
    """Shared by all elements: plain strings, and the tables that `prepare` puts on the root."""

    get: Any
    get_root: Any
    _stop_words: Any

    def get_formatter(self) -> Any:
        return plain

    def get_macro(self, name: str) -> Any:
        return self.get_root().macros[name]

    def get_locale_option(self, name: str) -> str:
        return self.get_root().locale_options.get(name, "false")

    def get_single_term(self, name: str, form: str | None = None, **_: Any) -> str:
        return self._term_forms(name, form or "long")[0]

    def get_plural_term(self, name: str, form: str | None = None, **_: Any) -> str:
        return self._term_forms(name, form or "long")[1]

    def _term_forms(self, name: str, form: str) -> tuple[str, str]:
        if found := self.get_root().term_table.get((name, form)):
            return found
        return self._term_forms(name, _FALLBACK_FORMS[form]) if form != "long" else ("", "")

    def format(self, text: Any) -> Any:
        return text and str(text)

    def strip_periods(self, text: Any) -> str:
        return str(text).replace(".", "") if self.get("strip-periods") == "true" else str(text)

    def wrap(self, text: Any) -> str | None:
        return f"{self.get('prefix', '')}{text}{self.get('suffix', '')}" if text else None

    def join(self, texts: Iterable[Any], default_delimiter: str = "") -> str:
        return self.get("delimiter", default_delimiter).join(str(text) for text in texts if text)

    def case(self, text: str | None, language: str | None = None) -> str | None:
        case = self.get("text-case")
        if not text or not case or (case == "title" and language != "en"):
            return text
        if case in ("lowercase", "uppercase"):
            return text.lower() if case == "lowercase" else text.upper()
        if case in ("title", "capitalize-all"):
            kept = self._stop_words if case == "title" else ()
            text = _LOWER_CASE_WORD.sub(lambda m: m[0] if m[0] in kept else m[0].title(), text)
        return _FIRST_LETTER.sub(lambda match: match[0].upper(), text, count=1)


class _Variable(Plain):
    _process: Any

    def _variable(self, item: Cite, context: Any = None) -> str | None:
        variable = self.get("variable")
        short = self.get("form") == "short" and item.value(f"{variable}-short")
        if not (value := item.take(variable)):
            return None
        if variable == "page" or (isinstance(self, model.Number) and value.isdecimal()):
            value = self._process(value, variable)
        return item.show(variable, short or str(value))

    def _format_last_page(self, first: str, last: str) -> str:
        if len(first) != len(last) or first == last:
            return last
        return model.FormatNumber._format_last_page(self, first, last)


class Text(_Variable, model.Text):
    def _term(self, item: Cite) -> str:
        if self.get("term") == "no date":
            item.printed.append("")
        return super()._term(item)


class Number(_Variable, model.Number):
    def process(self, item: Cite, **_: Any) -> str | None:
        return self._variable(item)


class Date(Plain, model.Date):
    def is_locale_date(self) -> bool:
        return False

    def process(self, item: Cite, **_: Any) -> str | None:
        if not (date := item.take(variable := self.get("variable"))):
            return None
        text = date.get("text") or self.render_single_date(date, ("year", "month", "day"), self)
        if not text:
            item.printed.pop()
        return self.wrap(text and item.show(variable, text))


class Names(Plain, model.Names):
    def get_parent_delimiter(self, context: Any = None) -> str:
        return self.get_root().options.get("names-delimiter", ", ")

    def process(self, item: Cite, **options: Any) -> Any:
        item.asked += 1
        return super().process(item, **options)


class Name(Plain, model.Name):
    def get_option(self, name: str, *_: Any) -> Any:
        inherited = f"name-{name}" if name in ("form", "delimiter") else name
        value = self.get(name, self.get_root().options.get(inherited))
        value = self._default_options.get(inherited) if value is None else value
        if name == "et-al-use-last":
            return value == "true"
        return int(value) if name.startswith("et-al") else value

    def join(self, texts: Iterable[Any], default_delimiter: str = "") -> str:
        return self.get_option("delimiter").join(texts)

    def process(self, item: Cite, variable: str, **options: Any) -> Any:
        item.take(variable)
        text = super().process(item, variable, **options)
        return item.show(variable, text) if isinstance(text, str) else text

    def initialize(self, given: str, mark: str, context: Any) -> str:
        if self.get_option("initialize") == "false":
            return given
        hyphen = "" if self.get_option("initialize-with-hyphen") == "false" else "-"
        words = [
            hyphen.join(part[0] + mark.rstrip() for part in word.split("-") if part)
            + mark[len(mark.rstrip()) :]
            if word[0].isupper()
            else f" {word} "
            for word in given.replace(".-", "-").replace(".", " ").split()
        ]
        return " ".join("".join(words).split())


class Substitute(Plain, model.Substitute):
    def render(self, item: Cite, **options: Any) -> Any:
        printed = len(item.printed)
        text = super().render(item, **options)
        item.spent.update(item.printed[printed:])
        for role in item.spent & {"author", "editor", "translator"}:
            item.reference.pop(role, None)
        return text

    def add_to_repressed_list(self, child: Any, context: Any) -> None:
        """`render` does this, also for variables inside macros."""


class TermLabel(Plain, model.Label):
    def process(self, item: Cite, role: str | None = None, plural: bool = False, **_: Any) -> Any:
        variable = role or self.get("variable")
        if not role:
            if not (value := item.value(variable)):
                return None
            plural = variable == "number-of-pages" or bool(self.RE_MULTIPLE_NUMBERS.search(value))
        return super().process(item, variable, plural)


class Group(Plain, model.Group):
    def process(self, item: Cite, context: Any = None, **_: Any) -> Any:
        delimiter = self.get("delimiter", "")
        return item.unless_empty(lambda: self.render_children(item, delimiter, context=context))


class Macro(Plain, model.Macro):
    def render(self, item: Cite, context: Any = None, **_: Any) -> Any:
        return item.unless_empty(lambda: self.render_children(item, context=context))


class If(Plain, model.If):
    def _position(self, item: Cite, context: Any) -> list[bool]:
        in_note = self.get_root().bibliography is None
        return [in_note and position == "first" for position in self.get("position").split()]


def style_parser(elements: Mapping[str, type]) -> etree.XMLParser:
    """A parser that builds a style out of these elements."""
    lookup = etree.ElementNamespaceClassLookup()
    classes = lookup.get_namespace(NAMESPACE)
    classes[None] = model.CitationStylesElement
    classes.update(elements)
    parser = etree.XMLParser(remove_comments=True, remove_pis=True, resolve_entities=False)
    parser.set_element_class_lookup(lookup)
    return parser


_UNCHANGED = (model.Layout, model.Choose, model.Else, model.Date_Part, model.Name_Part, model.Et_Al)
_CHANGED = (Text, Number, Date, Names, Name, Substitute, Group, Macro, If)
ELEMENTS: dict[str, type] = {
    element.__name__.lower().replace("_", "-"): element
    for element in (*_CHANGED, *(type(base.__name__, (Plain, base), {}) for base in _UNCHANGED))
} | {"label": TermLabel, "else-if": If}
