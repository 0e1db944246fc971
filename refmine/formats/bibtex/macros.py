"""`@string` macros and `#` concatenation, which bibtexparser leaves as they are written."""

import re
from collections.abc import Iterator

from refmine.errors import worded

MAX_VALUE_LENGTH = 100_000
MAX_NESTING = 20

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SIGN = re.compile(r'\\.|[{}"#]')


class Macros:
    def __init__(self) -> None:
        self._definitions = {month: f"{{{month}}}" for month in MONTHS}
        self._expanded: dict[str, str] = {}

    def define(self, name: str, value: str) -> None:
        self._definitions[name.lower()] = value
        self._expanded.clear()

    def expand(self, value: str, depth: int = 0) -> str:
        """A value without its delimiters. Raises ValueError with a cause written for the user."""
        text = ""
        for part in map(str.strip, _parts(value)):
            if part[:1] in ("{", '"'):
                text += part[1:-1]
            else:
                text += part if not part or part[0].isdigit() else self._macro(part.lower(), depth)
            if len(text) > MAX_VALUE_LENGTH:
                raise ValueError(
                    worded("a value has over %(limit)s characters", limit=MAX_VALUE_LENGTH)
                )
        return text

    def _macro(self, name: str, depth: int) -> str:
        if name not in self._definitions:
            raise ValueError(worded("no @string defines %(name)s", name=f"{name!r:.60}"))
        if depth >= MAX_NESTING:
            raise ValueError(
                worded(
                    "the @string %(name)s holds itself or is nested too deeply",
                    name=f"{name!r:.60}",
                )
            )
        if name not in self._expanded:
            self._expanded[name] = self.expand(self._definitions[name], depth + 1)
        return self._expanded[name]


def _parts(value: str) -> Iterator[str]:
    start, depth, quoted = 0, 0, False
    for sign in _SIGN.finditer(value) if "#" in value else ():
        depth += {"{": 1, "}": -1}.get(sign[0], 0)
        quoted ^= sign[0] == '"' and not depth
        if sign[0] == "#" and not depth and not quoted:
            yield value[start : sign.start()]
            start = sign.end()
    yield value[start:]
