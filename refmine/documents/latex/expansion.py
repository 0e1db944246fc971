"""Expanding LaTeX to the text that it prints.

pylatexenc gives the symbols and accents. It does not expand a file's own commands, on which
bibliography styles rely, so that is done here, in time that is linear in the file's length.
"""

import logging
import re
import unicodedata
from functools import lru_cache

from pylatexenc.latex2text import LatexNodes2Text

from refmine.documents.latex.commands import COMMANDS, ENVIRONMENTS, LISTS, NOT_TEXT, Mark
from refmine.errors import InputError, worded

# A token is a command with its backslash, one of the signs `{}[]`, `#1`, or text after a NUL.
_TEXT = "\0"
_LENGTH = r"\s*+-?[\d.]++\s*+(?:pt|em|ex|cm|mm|in|fil+)"
_TOKEN = re.compile(
    r"\\(?:url|path|nolinkurl)\s*\{(?P<address>[^{}]*)\}|(?P<bare>https?://[^\s{}]+)"
    r"|(?P<gap>(?:%[^\n]*+)?\n[ \t]*+\n\s*)|%[^\n]*+\n?[ \t]*"
    rf"|(?P<glue>\\(?:[hv]skip|kern|hangindent|parindent|parskip)\s*+=?{_LENGTH}"
    rf"(?:\s*(?:plus|minus){_LENGTH})*)|\\(?:penalty|hangafter|spacefactor)\s*=?-?\d+ ?"
    rf"|(?P<ditto>\\vrule(?:\s*(?:height|depth|width){_LENGTH})+"
    r"|\\underline\{(?:\\ |~|\\hspace\*?\{[^{}]*\})+\})"
    r"|(?P<command>\\[a-zA-Z@]+)\*?[ \t]*(?:\n[ \t]*+(?!\n))?"
    r"|(?P<symbol>\\.)|(?P<sign>[{}\[\]]|#\d)"
    r"|[$^]|_(?=\{)|(?P<text>(?:(?!https?://)[^\\{}\[\]%$^#\n_])+|.)",
    re.DOTALL,
)
_HIDDEN = re.compile(rf"^[ \t]*\\(?:begin\{{({NOT_TEXT})\*?\}}|iffalse\b)", re.MULTILINE)
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘", "~": " ", "\n": " ", "&": " "}
_LIGATURE = re.compile("|".join(map(re.escape, _LIGATURES)))
_CONTROL = re.compile(r"[\0-\x08\x0b-\x1f]")
_ACCENTS = frozenset("'`^\"~=.uvHcdbrk")
_DEFINITIONS = ("newcommand", "renewcommand", "providecommand", "DeclareRobustCommand")
# A definition that programs TeX cannot be followed; without it, its arguments stay as text.
_PROGRAMMING = re.compile(r"\\(?:if|csname|begingroup|catcode|expandafter|[egx]?def$|.*@)")
_WORK_FOR_EACH_TOKEN = 30

_CONVERTER = LatexNodes2Text()

Tokens = list[str]

# It warns of each command that it is given without arguments.
logging.getLogger("pylatexenc").addHandler(logging.NullHandler())


def expanded(text: str, source: str) -> str:
    """The printed text, with a `Mark` wherever its structure changes."""
    tokens = _tokens(_without_hidden(_CONTROL.sub("", text)))
    return unicodedata.normalize("NFC", _Expander(tokens, len(text), source).run())


def _without_hidden(text: str) -> str:
    parts, position = [], 0
    unclosed = set()
    while found := _HIDDEN.search(text, position):
        closing = rf"\\end\{{{found[1]}\*?\}}" if found[1] else r"\\(?:fi|else)\b"
        end = None if closing in unclosed else re.compile(closing).search(text, found.end())
        parts.append(text[position : found.start()])
        position = (end or found).end()
        if not end:
            unclosed.add(closing)
    return "".join(parts) + text[position:]


def _tokens(text: str) -> Tokens:
    tokens = []
    for found in _TOKEN.finditer(text):
        kind = found.lastgroup
        value = found[kind] if kind else ""
        if kind == "text":
            tokens.append(_TEXT + _LIGATURE.sub(lambda sign: _LIGATURES[sign[0]], value))
        elif kind in ("address", "bare"):
            tokens.append(_TEXT + re.sub(r"\\(?=[_%&#~$])|%\n\s*|\s", "", value))
        elif kind in ("command", "symbol", "sign"):
            tokens.append(value)
        elif kind:
            tokens.append(_TEXT + {"gap": Mark.BREAK.value, "glue": " ", "ditto": "______"}[kind])
    return tokens


_BUILT_IN = {
    name: (arguments, [_TEXT + printed] if printed == "\n" else _tokens(printed))
    for name, (arguments, printed) in COMMANDS.items()
}


@lru_cache(maxsize=4096)
def _printed(latex: str) -> str:
    try:
        return str(_CONVERTER.latex_to_text(latex))
    except Exception:  # a command that wants its arguments fails with any error
        return ""


def _plain(tokens: Tokens) -> str:
    return "".join(token.removeprefix(_TEXT) for token in tokens).strip()


class _Expander:
    def __init__(self, tokens: Tokens, length: int, source: str) -> None:
        #: What is still to be read, last first.
        self._rest = tokens[::-1]
        self._work_left = _WORK_FOR_EACH_TOKEN * len(tokens) + 100_000
        self._room = 5 * length + 100_000
        self._source = source
        self._commands = dict(_BUILT_IN)
        self._defaults: dict[str, Tokens] = {}

    def run(self) -> str:
        pieces = []
        while self._rest:
            token = self._rest.pop()
            if token[0] == "\\":
                piece = self._command(token[1:])
            else:
                piece = token[1:] if token[0] == _TEXT else token if token in "[]" else ""
            self._room -= len(piece)
            self._spend(1)
            pieces.append(piece)
        return "".join(pieces)

    def _spend(self, work: int) -> None:
        self._work_left -= work
        if self._work_left < 0 or self._room < 0:
            cause = worded("the LaTeX has a command that expands without end, or braces left open")
            raise InputError(self._source, None, cause)

    def _command(self, name: str) -> str:
        if name in self._commands:
            self._expand(name)
        elif name in _ACCENTS:
            letter = _plain(self._argument())[:10].replace("\\i", "i")
            return _printed(f"\\{name}{{{letter}}}") if letter else name if name in "~^" else ""
        elif name in ("begin", "end"):
            return self._environment(name == "begin")
        elif name in _DEFINITIONS or name in ("def", "gdef"):
            self._define(is_tex=name.endswith("def"))
        elif name == "ifgiven":
            is_given, printed = _plain(self._argument()), self._argument()
            self._rest += reversed(printed) if is_given else ()
        else:
            return " " if name.isspace() else _printed(f"\\{name}")
        return ""

    def _expand(self, name: str) -> None:
        signature, body = self._commands[name]
        values = self._arguments(signature, self._defaults.get(name, []))
        for token in reversed(body):
            if token[0] == "#" and len(token) == 2:
                value = values[number - 1] if 0 < (number := int(token[1])) <= len(values) else []
                self._rest += reversed(value)
                self._spend(len(value))
            else:
                self._rest.append(token)
        self._spend(len(body))

    def _arguments(self, signature: str, default: Tokens) -> list[Tokens]:
        return [
            self._argument() if sign == "{" else self._optional() or default for sign in signature
        ]

    def _environment(self, opens: bool) -> str:
        name = _plain(self._argument()).rstrip("*")
        if name == "document":
            return Mark.DOCUMENT if opens else Mark.DOCUMENT_END
        if opens:
            self._arguments(ENVIRONMENTS.get(name, ""), [])
        return Mark.END if name in LISTS else Mark.BREAK

    def _define(self, *, is_tex: bool) -> None:
        name, default = _plain(self._argument()).removeprefix("\\"), None
        if is_tex:
            count = 0
            while self._rest and self._rest[-1] != "{":
                count += self._rest.pop()[0] == "#"
        else:
            stated = _plain(self._optional() or [])
            count = int(stated) if stated.isdecimal() and len(stated) == 1 else 0
            default = self._optional()
        body = self._argument()
        is_own = name not in _BUILT_IN and name not in ("begin", "end", *_ACCENTS)
        if is_own and f"\\{name}" not in body and not any(map(_PROGRAMMING.match, body)):
            self._commands[name] = (
                "{" * count if default is None else "[" + "{" * (count - 1),
                body,
            )
            self._defaults[name] = default or []

    def _skip_spaces(self) -> None:
        while self._rest and self._rest[-1][0] == _TEXT and not self._rest[-1][1:].strip(" \t"):
            self._rest.pop()

    def _argument(self) -> Tokens:
        """A group, a command or one character."""
        self._skip_spaces()
        if not self._rest or self._rest[-1] == "}":
            return []
        if self._rest[-1] == "{":
            return self._until("}") or []
        token = self._rest.pop()
        if token[0] != _TEXT:
            return [token]
        text = token[1:].lstrip(" \t")
        self._rest.append(_TEXT + text[1:])
        return [_TEXT + text[0]]

    def _optional(self) -> Tokens | None:
        spaced = len(self._rest) > 1 and self._rest[-1] == f"{_TEXT} " and self._rest[-2] == "["
        if spaced:
            self._rest.pop()
        return self._until("]") if self._rest[-1:] == ["["] else None

    def _until(self, closing: str) -> Tokens | None:
        """What the next token opens. If that is never closed, it all stays to be read."""
        depth, farthest = 0, 0 if closing == "}" else max(len(self._rest) - 500, 0)
        for index in range(len(self._rest) - 2, farthest - 1, -1):
            token = self._rest[index]
            if token == closing and not depth:
                inside = self._rest[-2:index:-1]
                del self._rest[index:]
                self._spend(len(inside))
                return inside
            depth += (token == "{") - (token == "}")
        self._spend(len(self._rest) - farthest)
        return None
