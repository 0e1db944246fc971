"""A styled list as a page of HTML, with the class names that other CSL processors use."""

from collections.abc import Iterable, Iterator
from html import escape

from refmine.formats.options import Options
from refmine.formats.styled.lists import restyle
from refmine.reference import Reference
from refmine.restyling.bibliography import Entry

_TAGS = {"italic": "i", "bold": "b", "underline": "u", "sup": "sup", "sub": "sub"}
_TITLES = {"es": "Referencias", "pt": "Referências", "fr": "Références"}
_OPENING = """<!DOCTYPE html>
<html lang="%(locale)s">
<head>
<meta charset="utf-8">
<title>%(title)s</title>
<style>
.hanging .csl-entry { margin-left: 2em; text-indent: -2em; }
.small-caps { font-variant: small-caps; }
</style>
</head>
<body>
<div class="csl-bib-body%(hanging)s">
"""


def write(references: Iterable[Reference], options: Options) -> Iterator[bytes]:
    entries, locale, is_hanging = restyle(references, options)
    title = _TITLES.get(locale.partition("-")[0], "References")
    hanging = " hanging" if is_hanging else ""
    yield (_OPENING % {"locale": locale, "title": title, "hanging": hanging}).encode()
    for entry in entries:
        yield f'<p class="csl-entry">{markup(entry)}</p>\n'.encode()
    yield b"</div>\n</body>\n</html>\n"


def markup(entry: Entry) -> str:
    """The entry's content, with all of its text escaped."""
    parts = []
    for text, looks in entry.runs:
        part = escape(text, quote=False)
        for tag in (tag for look, tag in _TAGS.items() if look in looks):
            part = f"<{tag}>{part}</{tag}>"
        parts.append(f'<span class="small-caps">{part}</span>' if "small-caps" in looks else part)
    return "".join(parts)
