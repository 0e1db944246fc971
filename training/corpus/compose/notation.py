"""A small generative grammar that writes labelled text.

A rule's alternatives are parted by `|` or by line ends, and `3*` before one is its weight. In one:

    {rule}            expands a rule; a rule in capitals keeps its choice for the whole reference
    {a|b}             chooses in place
    {30% text}        is there three times in ten
    {title:text}      labels the text; {upper:text} and the other FILTERS change it
    {1-60}            is a number
"""

import re
from bisect import bisect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from random import Random

from refmine.conventions.trimming import trim
from refmine.reference import Label, Reference, Span

Node = Callable[["Draft"], str]

_OPENERS = {label: chr(0xE000 + index) for index, label in enumerate(Label, start=1)}
_LABELS = {opener: label for label, opener in _OPENERS.items()}
_CLOSER = "\ue000"
_LABELLED = re.compile(f"([\ue001-\ue0ff])([^{_CLOSER}]*){_CLOSER}")
_MARKS = re.compile("[\ue000-\ue0ff]")
_DOUBLED_STOP = re.compile(rf"(?<!\.)([.?!]{_CLOSER}*)\.(?!\.)")
_SMALL_WORDS = {
    "of",
    "and",
    "the",
    "for",
    "on",
    "in",
    "de",
    "del",
    "la",
    "y",
    "e",
    "da",
    "do",
    "em",
}

FILTERS: dict[str, Callable[[str], str]] = {
    "upper": str.upper,
    "lower": lambda text: text[:1].lower() + text[1:],
    "capital": lambda text: text[:1].upper() + text[1:],
    # ABNT enters a work without an author by its first word, and the article before it.
    "opening": lambda text: re.sub(r"^(?:\w{1,3} )?\S+", lambda words: words[0].upper(), text),
    "capitals": lambda text: " ".join(
        word if word in _SMALL_WORDS else word[:1].upper() + word[1:] for word in text.split(" ")
    ),
}


@dataclass
class Draft:
    """The state of one reference while it is written."""

    rules: Mapping[str, Node]
    rng: Random
    kept: dict[str, Node] = field(default_factory=dict)

    def value(self, rule: str, label: Label) -> str:
        """What a rule without labels writes, as one field."""
        text = self.rules[rule](self)
        return self._read(_OPENERS[label] + text + _CLOSER).value(label) or text

    def write(self, rule: str) -> Reference:
        return self._read(self.rules[rule](self))

    def _read(self, marked: str) -> Reference:
        marked = _DOUBLED_STOP.sub(r"\1", marked).strip()
        text, spans, position = "", [], 0
        for match in _LABELLED.finditer(marked):
            text += _MARKS.sub("", marked[position : match.start()])
            value, position = _MARKS.sub("", match[2]), match.end()
            spans.append(Span(_LABELS[match[1]], len(text), len(text) + len(value)))
            text += value
        text += _MARKS.sub("", marked[position:])
        trimmed = (trim(text, span, markers=False) for span in spans)
        return Reference(text, tuple(filter(None, trimmed)))


def compile_rule(name: str, source: str) -> Node:
    lines = [line.lstrip(" ") for line in source.split("\n")] if "\n" in source else [source]
    return _choice("|".join(filter(None, lines)), name if name.isupper() else None)


def _choice(source: str, kept_as: str | None = None) -> Node:
    weights, options = [], []
    for alternative in _split(source, "|"):
        weight = re.match(r"(\d+(?:\.\d+)?)\*", alternative)
        weights.append(float(weight[1]) if weight else 1.0)
        options.append(_sequence(alternative[weight.end() if weight else 0 :]))
    if len(options) == 1:
        return options[0]
    totals = list(accumulate(weights))

    def choose(draft: Draft) -> str:
        if kept_as is None:
            return options[bisect(totals, draft.rng.random() * totals[-1])](draft)
        if kept_as not in draft.kept:
            draft.kept[kept_as] = options[bisect(totals, draft.rng.random() * totals[-1])]
        return draft.kept[kept_as](draft)

    return choose


def _sequence(source: str) -> Node:
    parts = [_braces(part[1:-1]) if part[0] == "{" else _literal(part) for part in _parts(source)]
    return parts[0] if len(parts) == 1 else lambda draft: "".join([part(draft) for part in parts])


def _literal(text: str) -> Node:
    return lambda draft: text


def _braces(source: str) -> Node:
    if numbers := re.fullmatch(r"(\d+)-(\d+)", source):
        low, high = int(numbers[1]), int(numbers[2])
        return lambda draft: str(draft.rng.randint(low, high))
    if re.fullmatch(r"[A-Za-z_]+", source):
        return lambda draft: draft.rules[source](draft)
    if optional := re.match(r"(\d+)% ", source):
        chance, inner = int(optional[1]) / 100, _choice(source[optional.end() :])
        return lambda draft: inner(draft) if draft.rng.random() < chance else ""
    name, colon, rest = source.partition(":")
    if colon and name in FILTERS:
        change, inner = FILTERS[name], _choice(rest)
        return lambda draft: change(inner(draft))
    if colon and name in _OPENERS:
        opener, inner = _OPENERS[Label(name)], _choice(rest)
        return lambda draft: opener + inner(draft) + _CLOSER
    return _choice(source)


def _depths(source: str) -> list[int]:
    depths = list(accumulate((character == "{") - (character == "}") for character in source))
    if depths and (depths[-1] or min(depths) < 0):
        raise ValueError(f"unbalanced braces in {source!r}")
    return depths


def _split(source: str, separator: str) -> list[str]:
    depths = _depths(source)
    cuts = [i for i, character in enumerate(source) if character == separator and not depths[i]]
    return [source[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(source)], strict=True)]


def _parts(source: str) -> list[str]:
    """The outermost braces, and the text between them."""
    cuts = {0, len(source)}
    for index, (character, depth) in enumerate(zip(source, _depths(source), strict=True)):
        if (character, depth) in (("{", 1), ("}", 0)):
            cuts.add(index + (character == "}"))
    edges = sorted(cuts)
    return [source[start:end] for start, end in pairwise(edges)]
