"""Biber's `.bbl` holds fields and no printed text, so each entry is set here in one plain style."""

import re
from collections.abc import Iterator

_ENTRY = re.compile(r"^[ \t]*+\\entry\{([^{}]*)\}\{", re.MULTILINE)
_BRACED = r"\{((?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})*+)\}"
_FIELD = re.compile(rf"\\field\{{(\w+)\}}{_BRACED}")
_LIST = re.compile(rf"\\list\{{(\w+)\}}\{{\d+\}}\{{%?\s*{_BRACED}")
_VERBATIM = re.compile(r"\\verb\{(\w+)\}[ \t]*\n((?:[ \t]*\\verb [^\n]*\n)+)")
_NAME_LIST = re.compile(r"\\name\{(\w+)\}")
_NAME_PART = re.compile(rf"\b(?:hash=|(family|given|prefix)={_BRACED})")
_DELIMITERS = {
    "bibrangedash": "--",
    "bibinitperiod": ".",
    "bibrangessep": ", ",
    "bibinithyphendelim": ".-",
}
_DELIMITER = re.compile(r"\\(bib(?:range|init|name)\w+)\s*")


def looks_like(text: str) -> bool:
    return "\\endentry" in text and bool(_ENTRY.search(text))


def as_items(text: str) -> str:
    r"""LaTeX with a `\bibitem` for each entry. One that is in several lists is given once."""
    parts = _ENTRY.split(_DELIMITER.sub(lambda name: _DELIMITERS.get(name[1], " "), text))
    entries = dict(zip(parts[1::2], parts[2::2], strict=True))
    return "".join(f"\\bibitem{{}} {_printed(entry)}\n" for entry in entries.values())


def _printed(entry: str) -> str:
    fields = dict(_FIELD.findall(entry) + _LIST.findall(entry))
    for name, lines in _VERBATIM.findall(entry):
        fields[name] = "".join(line.strip().removeprefix("\\verb ") for line in lines.split("\n"))
    lists = _NAME_LIST.split(entry)
    for role, names in zip(lists[1::2], lists[2::2], strict=True):
        fields.setdefault(role, "; ".join(_names(names)))

    def put(pattern: str, *names: str) -> str:
        return next((pattern.format(fields[name]) for name in names if fields.get(name)), "")

    editors = put("{} (Eds.)", "editor")
    numbers = put("{}", "volume") + put("({})", "number")
    if "journaltitle" in fields:
        container = _joined(", ", fields["journaltitle"], numbers, put("{}", "pages"))
    else:
        book = _joined(", ", editors if "author" in fields else "", put("{}", "booktitle"))
        container = _joined(
            " ", "In" if "booktitle" in fields else "", book, put("(pp. {})", "pages")
        )
    sentences = (
        _joined(" ", put("{}", "author") or editors, put("({})", "year")),
        put("{}", "title") + put(": {}", "subtitle"),
        container,
        _joined(": ", put("{}", "location"), put("{}", "publisher", "institution", "organization")),
    )
    text = " ".join(f"{each.strip().rstrip('.')}." for each in sentences if each)
    return text + (put(r" \url{{https://doi.org/{}}}", "doi") or put(r" \url{{{}}}", "url"))


def _joined(joint: str, *parts: str) -> str:
    return joint.join(filter(None, parts))


def _names(text: str) -> Iterator[str]:
    people: list[dict[str, str]] = [{}]
    for part, value in _NAME_PART.findall(text):
        if not part or part in people[-1]:
            people.append({})
        people[-1][part] = value
    for person in people:
        if family := f"{person.get('prefix', '')} {person.get('family', '')}".strip():
            yield f"{family}, {person['given']}" if "given" in person else family
