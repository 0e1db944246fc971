"""Write references from the grammar, and put new values into real ones."""

import tomllib
from functools import cache
from importlib.resources import files
from random import Random

from refmine.reference import Label, Reference, Span
from training.corpus.compose.notation import Draft, Node, compile_rule
from training.corpus.compose.pools import ANY, Pools

#: The share of lists in each language. Labelled corpora are mostly English already.
LANGUAGES = {"es": 27, "pt": 18, "en": 21, "fr": 16, "de": 12, "it": 2, "ru": 2, "zh": 1.6}
_OWN_SCRIPT = ("ru", "zh")
_FOREIGN_WORKS = ("en",) * 6 + ("es", "fr", "de", "pt", "it")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = [tens + units for tens in ("", "X", "XX", "XXX", "XL", "L") for units in _UNITS][1:]
_INITIALS = "AAABCCCDDEEFFGGHHIJJJKLLMMMMNOPPRRRSSSTTUVWYZ" * 4 + "ÁÉÖÇÜQX"
_REAL = "family given author journal proceedings place publisher series url doi isbn abbreviation"
#: The rule that writes a new value for each label, in a reference that has a container or not.
_SWAPS = {
    Label.TITLE: ("book_text", "title_text"),
    Label.AUTHOR: ("people", "people"),
    Label.PUBLISHER: ("publisher_name", "publisher_name"),
    Label.LOCATION: ("city", "city"),
}


class Composer:
    def __init__(self, pools: Pools) -> None:
        self._pools = pools
        self._rules = cache(self._gather_rules)

    def compose(self, rng: Random, language: str | None = None) -> Reference:
        wording = language or _language(rng)
        foreign = wording not in _OWN_SCRIPT and rng.random() < 0.2
        work = rng.choice(_FOREIGN_WORKS) if foreign else wording
        return Draft(self._rules(wording, work), rng).write("reference")

    def refill(self, reference: Reference, rng: Random) -> Reference:
        """A real reference's punctuation and order, around other values."""
        language = _language(rng)
        language = "en" if language in _OWN_SCRIPT else language
        draft = Draft(self._rules(language, language), rng)
        text, spans, position = "", [], 0
        for label, start, end, _ in reference.spans:
            text += reference.text[position:start]
            rule = _swap_rule(label, reference) if rng.random() < 0.75 else None
            value = draft.value(rule, label) if rule else reference.text[start:end]
            spans.append(Span(label, len(text), len(text) + len(value)))
            text, position = text + value, end
        return Reference(text + reference.text[position:], tuple(spans))

    def _gather_rules(self, wording: str, work: str) -> dict[str, Node]:
        return {
            **self._value_rules(work),
            **_grammar("styles"),
            **_grammar("kinds"),
            **_grammar("notes"),
            **_grammar("towns", "en"),
            **_grammar("towns", work),
            **_grammar("en", "wording"),
            **_grammar("en", "kinds"),
            **_grammar("en", "names"),
            **_grammar(work, "names"),
            **_grammar(wording, "wording"),
            **_grammar(wording, "kinds"),
        }

    def _value_rules(self, language: str) -> dict[str, Node]:
        pools = self._pools

        def drawing(kind: str) -> Node:
            return lambda draft: pools.draw(
                kind, language if draft.rng.random() < 0.85 else ANY, draft.rng
            )

        return {f"real_{kind}": drawing(kind) for kind in _REAL.split()} | {
            "dotted_abbreviation": drawing("dotted"),
            "real_title": lambda draft: pools.title("title", language, draft.rng),
            "english_title": lambda draft: pools.title("title", "en", draft.rng),
            "real_book": lambda draft: pools.title("book", language, draft.rng),
            "real_short_title": lambda draft: pools.short_title(language, draft.rng),
            "real_word": lambda draft: pools.word(language, draft.rng),
            "slug": lambda draft: pools.word("en", draft.rng)[: draft.rng.randint(3, 10)],
            "letter": lambda draft: draft.rng.choice(_INITIALS),
            "roman": lambda draft: draft.rng.choice(_ROMAN[: draft.rng.choice((15, 59))]),
            "page_range": lambda draft: _page_range(draft.rng),
        }


def _language(rng: Random) -> str:
    return rng.choices(list(LANGUAGES), list(LANGUAGES.values()))[0]


def _swap_rule(label: Label, reference: Reference) -> str | None:
    if label == Label.CONTAINER_TITLE and reference.value(Label.EDITOR):
        return "book_text"
    if label == Label.CONTAINER_TITLE:
        return "journal_name" if reference.value(Label.VOLUME) else None
    rules = _SWAPS.get(label)
    return rules and rules[reference.value(Label.CONTAINER_TITLE) is not None]


def _page_range(rng: Random) -> str:
    first = rng.randint(1, rng.choice((30, 150, 150, 500, 500, 2500)))
    start, end = str(first), str(first + rng.randint(1, rng.choice((12, 40))))
    while (
        len(end) > 1
        and len(start) >= len(end)
        and end[0] == start[-len(end)]
        and rng.random() < 0.2
    ):
        end = end[1:]
    return (
        start
        + rng.choices(("-", "–", " - ", " – ", "‑", "—", "--"), (60, 30, 3, 2, 1, 1, 1))[0]
        + end
    )


@cache
def _grammar(name: str, table: str | None = None) -> dict[str, Node]:
    source = (files(__package__) / "grammar" / f"{name}.toml").read_text(encoding="utf-8")
    rules = tomllib.loads(source)
    chosen = rules.get(table, {}) if table else rules
    return {rule: compile_rule(rule, text) for rule, text in chosen.items()}
