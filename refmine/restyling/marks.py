"""Formatted text. On its way through a style it is a string, with private-use characters as marks.

The marks have no case and are not punctuation, so they survive whatever a style does to the text.
"""

import re
from itertools import groupby
from typing import NamedTuple

#: CSL's attributes for formatting, and the look that each value sets or clears.
_LOOKS = {
    ("font-style", "italic"): "italic",
    ("font-style", "oblique"): "italic",
    ("font-style", "normal"): "-italic",
    ("font-weight", "bold"): "bold",
    ("font-weight", "normal"): "-bold",
    ("font-variant", "small-caps"): "small-caps",
    ("font-variant", "normal"): "-small-caps",
    ("text-decoration", "underline"): "underline",
    ("text-decoration", "none"): "-underline",
    ("vertical-align", "sup"): "sup",
    ("vertical-align", "sub"): "sub",
}
_VALUE = "value"
_MEANINGS = {chr(0xE001 + n): look for n, look in enumerate(sorted({*_LOOKS.values(), _VALUE}))}
_OPENERS = {look: opener for opener, look in _MEANINGS.items()}
_CLOSER = "\ue000"
_MARK = re.compile("([\ue000-\ue0ff])")
#: For each sign that a style prints, the signs after which it is left out.
_NOT_AFTER = {".": ".?!:;", ",": ",", ";": ";:", ":": ":;?!", " ": " "}
_QUOTES = "”’"


class Run(NamedTuple):
    text: str
    looks: frozenset[str] = frozenset()


def without_marks(text: str, replacement: str = "") -> str:
    return _MARK.sub(replacement, text)


def as_value(text: str) -> str:
    """A record's own text, whose punctuation is left as it is."""
    return f"{_OPENERS[_VALUE]}{text}{_CLOSER}"


def formatted(text: str, attributes: list[tuple[str, str]]) -> str:
    for attribute in attributes:
        if look := _LOOKS.get(attribute):
            text = f"{_OPENERS[look]}{text}{_CLOSER}"
    return text


def runs(marked: str, *, punctuation_in_quote: bool = False) -> list[Run]:
    """The text in stretches of one look, with the punctuation that the style doubled mended."""
    pieces: list[Run] = []
    stack: list[frozenset[str]] = [frozenset()]
    for part in filter(None, _MARK.split(marked)):
        looks = stack[-1]
        if part == _CLOSER:
            del stack[max(1, len(stack) - 1) :]
        elif look := _MEANINGS.get(part):
            stack.append(looks - {look[1:]} if look[0] == "-" else looks | {look})
        elif _VALUE in looks:
            after_space = not pieces or pieces[-1].text.endswith(" ")
            if text := part.lstrip(" ") if after_space else part:
                pieces.append(Run(text, looks - {_VALUE}))
        else:
            for sign in part:
                _add_sign(pieces, Run(sign, looks), punctuation_in_quote)
    while pieces and pieces[-1].text.isspace():
        pieces.pop()
    alike = groupby(pieces, lambda piece: piece.looks)
    return [Run("".join(piece.text for piece in group), looks) for looks, group in alike]


def _add_sign(pieces: list[Run], sign: Run, punctuation_in_quote: bool) -> None:
    place = len(pieces)
    if punctuation_in_quote and sign.text in ".,":
        while place and pieces[place - 1].text in _QUOTES:
            place -= 1
    previous = pieces[place - 1].text[-1] if place else " "
    if sign.text == "." and previous == " " and place > 1:  # as in `Title. . Place`
        previous = pieces[place - 2].text[-1]
    if previous not in _NOT_AFTER.get(sign.text, ""):
        pieces.insert(place, sign)
