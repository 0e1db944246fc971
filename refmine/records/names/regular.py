"""A quick path for the commonest lists, where every name has one surname and only initials.

It gives what the general path gives, several times sooner.
"""

import re

from refmine.records.names.initials import spaced_initials
from refmine.records.names.lexicon import SUFFIXES
from refmine.records.names.person import CslName

_CAPITAL = "[A-ZÀ-ÖØ-Þ]"
_PART = rf"(?:Mc)?{_CAPITAL}[a-zß-öø-ÿ]{{2,}}+"
_NOT_SUFFIX = rf"(?!(?:{'|'.join(SUFFIXES.values())})\b)"
_SURNAME = rf"{_NOT_SUFFIX}(?:{_PART}(?:-{_PART})?|{_CAPITAL}[aeiou](?![.\w]))"
_DOTTED = rf"{_CAPITAL}\.(?:[ -]?{_CAPITAL}\.){{0,3}}"
_SEPARATOR = r"(?:[,;]? (?:&|and|et|und) |, [ye] |[,;] |(?<=\.) [ye] |\Z)"
# Each form's pattern, and whether its first group is the surname.
_FORMS = (
    (re.compile(rf"({_SURNAME}), ({_DOTTED})({_SEPARATOR})"), True),
    (re.compile(rf"({_SURNAME}) ((?!III){_CAPITAL}{{1,3}}|{_DOTTED})({_SEPARATOR})"), True),
    (re.compile(rf"({_DOTTED}) ({_SURNAME})({_SEPARATOR})"), False),
)


def regular_names(text: str) -> list[CslName] | None:
    """None unless one form accounts for every character."""
    for pattern, is_inverted in _FORMS:
        if pattern.match(text):
            found = pattern.findall(text)
            gap = 2 if pattern is _FORMS[0][0] else 1
            if sum(map(len, map("".join, found))) + gap * len(found) != len(text):
                return None
            if is_inverted:
                return [
                    {"family": last, "given": spaced_initials(first)} for last, first, _ in found
                ]
            return [{"family": last, "given": spaced_initials(first)} for first, last, _ in found]
    return None
