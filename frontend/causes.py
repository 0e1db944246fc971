"""What the library says about a file, in the reader's language.

The library speaks English, and jobs store its words. So a cause is translated when it is shown,
by finding the template that made it. One with no known template stays as it is.
"""

import json
import re
from functools import cache
from pathlib import Path

from django.conf import settings
from django.utils.formats import get_format
from django.utils.translation import get_language, gettext, gettext_noop

_PLACES = (
    gettext_noop("page %(number)s"),
    gettext_noop("paragraph %(number)s"),
    gettext_noop("line %(number)s"),
    gettext_noop("row %(number)s"),
    gettext_noop("record %(number)s"),
    gettext_noop("sheet %(sheet)s, row %(number)s"),
    gettext_noop("sheet %(sheet)s"),
)
_PLACE = re.compile(r", ((?:sheet .+|(?:page|paragraph|line|row|record) \d+))$")
_NESTED = ("cause", "advice", "kind", "place")
_VALUE = re.compile(r"%\((\w+)\)s")
_THOUSANDS = re.compile(r"\d{1,3}(?:,\d{3})+")
# A cause may quote a user's text, so the search for its parts has bounds.
_LONGEST, _MOST_PARTS = 2_000, 8


def translated(text: str) -> str:
    """A cause, a place, or a whole message of the form `FILE, PLACE: CAUSE`."""
    if not text or len(text) > _LONGEST or (get_language() or "en").startswith("en"):
        return text
    if (known := gettext(text)) != text:
        return known
    for colon in list(re.finditer(": ", text))[:_MOST_PARTS]:
        where, cause = text[: colon.start()], text[colon.end() :]
        if not _sentence(f"{where}: x") and (known := _clauses(cause)) != cause:
            return f"{_PLACE.sub(lambda place: f', {_clauses(place[1])}', where)}: {known}"
    return _clauses(text)


def _clauses(text: str, depth: int = 0) -> str:
    """One sentence, or several with semicolons between them."""
    if depth > _MOST_PARTS:
        return text
    ends = [joint.start() for joint in re.finditer("; ", text)][:_MOST_PARTS]
    found = [(match, end) for end in (*ends, len(text)) if (match := _sentence(text[:end]))]
    if not found:
        return text
    # The template with most words of its own explains the text best.
    (template, values), end = max(found, key=lambda each: _own_length(each[0][0]))
    for name, value in values.items():
        if name in _NESTED:
            values[name] = _clauses(value, depth + 1)
        elif _THOUSANDS.fullmatch(value):
            values[name] = value.replace(",", get_format("THOUSAND_SEPARATOR"))
    rest = f"; {_clauses(text[end + 2 :], depth + 1)}" if end < len(text) else ""
    return (gettext(template) % values if values else gettext(template)) + rest


def _sentence(text: str) -> tuple[str, dict[str, str]] | None:
    for template, pattern in _patterns():
        if match := pattern.fullmatch(text):
            return template, match.groupdict()
    return None


def _own_length(template: str) -> int:
    return len(_VALUE.sub("", template))


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    """`refmine.site.translations` lists the library's templates when it compiles."""
    listed = Path(settings.LOCALE_PATHS[0], "library.json")
    templates = [*_PLACES, *(json.loads(listed.read_bytes()) if listed.exists() else ())]
    return [(each, _pattern(each)) for each in sorted(templates, key=_own_length, reverse=True)]


def _pattern(template: str) -> re.Pattern[str]:
    pieces = _VALUE.split(template)
    pattern = re.escape(pieces[0])
    for index in range(1, len(pieces), 2):
        name, words = pieces[index], re.escape(pieces[index + 1])
        if name in pieces[1:index:2]:
            pattern += f"(?P={name}){words}"
        elif index + 2 < len(pieces):
            pattern += f"(?>(?P<{name}>.+?){words})"
        else:
            pattern += f"(?P<{name}>.+){words}"
    return re.compile(pattern, re.DOTALL)
