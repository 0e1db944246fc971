"""Two slips of hand-edited BibTeX, after which bibtexparser loses the next field in silence."""

import re

_ENTRY = re.compile(r"^(?=[ \t]*@[A-Za-z]+[ \t]*\{)", re.MULTILINE)
_SUSPECT = re.compile(r"(?<!\\)%|[^,\s]\s*+(?<=\s)[\w-]++\s*+=")
_TOKEN = re.compile(r'\\.|[{}",%]|(?<![\w-])[\w-]++(?=\s*+=)')


def mended(text: str) -> str:
    """The text without `%` comments between fields, and with the commas that were forgotten."""
    return "".join(_mended(each) if _SUSPECT.search(each) else each for each in _ENTRY.split(text))


def _mended(entry: str) -> str:
    if not entry.lstrip().startswith("@"):
        return entry
    parts: list[str] = []
    copied = position = depth = 0
    is_quoted = needs_comma = False
    while token := _TOKEN.search(entry, position):
        sign, position = token[0], token.end()
        if sign in "{}":
            depth += 1 if sign == "{" else -1
            if depth < 1:
                break
        elif depth != 1 or sign[0] == "\\":
            continue
        elif sign == '"' or is_quoted:
            is_quoted ^= sign == '"'
        elif sign == "%":
            parts.append(entry[copied : token.start()])
            copied = position = end if (end := entry.find("\n", position)) >= 0 else len(entry)
        elif sign == ",":
            needs_comma = False
        else:
            if needs_comma:
                parts.append(f"{entry[copied : token.start()]},")
                copied = token.start()
            needs_comma = True
    return "".join(parts) + entry[copied:]
