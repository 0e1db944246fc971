"""A list of names as CSL prints it. citeproc-py cannot be told that one ends in "et al."."""

from typing import Any

import regex

from refmine.restyling import elements
from refmine.restyling.preparing import CS

_INITIAL = regex.compile(r"(?<![\p{L}'’])(\p{Lu})(?![\p{L}'’])\.? ?")
_WRITTEN_TOGETHER = regex.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3]+")


class Names(elements.Names):
    def process(self, item: Any, names_context: Any = None, **options: Any) -> Any:
        item.asked += 1
        owner = self if names_context is None else names_context
        roles = {role: role for role in self.get("variable").split() if item.value(role)}
        if not roles:
            substitute = self.find(f"{CS}substitute")
            return None if substitute is None else substitute.render(item, **options)
        if {"editor", "translator"} == set(roles) and self._edited_and_translated(item):
            roles = {"editor": "editortranslator"}
        name = owner.find(f"{CS}name")
        if name.get_option("form") == "count":
            return str(sum(len(name.shown(item, item.take(role))) for role in roles))
        lists = (_labelled(owner, name, item, role, term) for role, term in roles.items())
        return self.join(lists, self.get_parent_delimiter())

    def _edited_and_translated(self, item: Any) -> bool:
        is_same = item.value("editor") == item.value("translator")
        return is_same and bool(self.get_single_term("editortranslator"))


def _labelled(owner: Any, name: Any, item: Any, role: str, term: str) -> str:
    text = name.render(item, role) or ""
    label = owner.find(f"{CS}label")
    if label is None or item.sorting is not None:
        return text
    is_plural = len(item.value(role)) > 1 or role in item.shortened
    wording = label.render(item, term, is_plural) or ""
    return wording + text if owner.index(label) < owner.index(name) else text + wording


class Name(elements.Name):
    def shown(self, item: Any, names: list[Any]) -> list[Any]:
        given = item.sorting or {}
        least, first = (
            int(given.get(f"names-{option}", self.get_option(f"et-al-{option}")))
            for option in ("min", "use-first")
        )
        return names[:first] if 0 < least <= len(names) else names

    def process(self, item: Any, variable: str, **_: Any) -> Any:
        names = item.take(variable)
        shown = self.shown(item, names)
        texts = [self._person(item, name, index) for index, name in enumerate(shown)]
        if not texts or item.sorting is not None:
            return " ".join(texts)
        is_shortened = variable in item.shortened
        if len(shown) == len(names) and not is_shortened:
            text = self._whole(texts, self._is_inverted(shown[-2:][0], len(shown) - 2))
        elif self.get_option("et-al-use-last") and len(names) > len(shown) + 1 and not is_shortened:
            text = self.join([*texts, f"… {self._person(item, names[-1], len(names) - 1)}"])
        else:
            text = self._shortened(texts, self._is_inverted(shown[-1], len(shown) - 1))
        item.first_names.append(text)
        if item.first_names == [item.earlier_names]:
            text = self.get_root().options.get("subsequent-author-substitute", text)
        return text and item.show(variable, text)

    def _whole(self, texts: list[str], after_inverted: bool) -> str:
        kind = self.get_option("and")
        if not kind or len(texts) == 1:
            return self.join(texts)
        word = self.get_single_term("and") if kind == "text" else "&"
        gap = self._gap("delimiter-precedes-last", len(texts) > 2, after_inverted)
        return f"{self.join(texts[:-1])}{gap}{word} {texts[-1]}"

    def _shortened(self, texts: list[str], after_inverted: bool) -> str:
        own = self.getparent().find(f"{CS}et-al")
        words = self.get_single_term("et-al") if own is None else own.render()
        gap = self._gap("delimiter-precedes-et-al", len(texts) > 1, after_inverted)
        return self.join(texts) + (gap + words if words else "")

    def _gap(self, option: str, by_context: bool, after_inverted: bool) -> str:
        cases = {"always": True, "contextual": by_context, "after-inverted-name": after_inverted}
        return self.get_option("delimiter") if cases.get(self.get_option(option)) else " "

    def _is_inverted(self, name: Any, index: int) -> bool:
        order = self.get_option("name-as-sort-order")
        return "given" in name and (order == "all" or (order == "first" and not index))

    def _person(self, item: Any, name: Any, index: int) -> str:
        family, given, suffix = name["family"], name.get("given", ""), name.get("suffix", "")
        if self.get_option("form") == "short":
            given = suffix = ""
        if _WRITTEN_TOGETHER.fullmatch(family + given):
            return self._part("family", family + given)
        if given and (mark := self.get_option("initialize-with")) is not None:
            given = self.initialize(given, mark, None)
        family, given = self._part("family", family), self._part("given", given)
        if item.sorting is not None or self._is_inverted(name, index):
            separator: str = self.get_option("sort-separator")
            return separator.join(filter(None, (family, given, suffix)))
        return " ".join(filter(None, (given, family, suffix)))

    def initialize(self, given: str, mark: str, context: Any) -> str:
        """A style that spells names out still has its own way of writing an initial."""
        if self.get_option("initialize") != "false":
            return super().initialize(given, mark, context)
        marked = _INITIAL.sub(lambda found: found[1] + mark, given)
        return " ".join(marked.replace(" -", "-").split())

    def _part(self, which: str, text: str) -> str:
        part = self.find(f"{CS}name-part[@name='{which}']")
        return text if part is None or not text else part.wrap(part.format(part.case(text)))
