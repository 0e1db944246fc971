"""The references that a page gives to search engines, in `citation_reference` meta tags."""

import re
from collections import defaultdict

from lxml import etree

from refmine.folding import fold

_FIELD = re.compile(r"(?:^|;)\s*citation_(\w+)=")
_HOSTS = ("journal_title", "conference_title", "conference", "inbook_title", "book_title")
_DATES = ("publication_date", "year", "date")
_SAMPLE = 20


def unseen_references(root: etree._Element, shown: str) -> list[str]:
    """All of them if the page shows under half, as behind a paywall; otherwise none."""
    tags = (tag for tag in root.iter("meta") if tag.get("name") == "citation_reference")
    contents = [text for tag in tags if (text := " ".join(tag.get("content", "").split()))]
    if not contents:
        return []
    letters, sample = fold(shown), contents[:: len(contents) // _SAMPLE + 1]
    titles = (fold(_fields(content).get("title", [content])[0]) for content in sample)
    count = sum(title[len(title) // 3 :][:20] in letters for title in titles)
    return [] if 2 * count > len(sample) else list(map(_text, contents))


def _fields(content: str) -> dict[str, list[str]]:
    parts = _FIELD.split(content)
    fields = defaultdict(list)
    for name, value in zip(parts[1::2], parts[2::2], strict=True):
        if value := value.strip(" ;"):
            fields[name].append(value)
    return fields


def _text(content: str) -> str:
    """A tag holds either a reference as it is printed, or its fields."""
    if not (fields := _fields(content)):
        return content

    def first(*names: str, form: str = "{}") -> str:
        return next((form.format(fields[name][0]) for name in names if fields.get(name)), "")

    pages = first("pages") or first("firstpage") + first("lastpage", form="-{}")
    host = (first(*_HOSTS), first("volume") + first("issue", form="({})"), pages)
    parts = (
        f"{', '.join(fields['author'])} {first(*_DATES, form='({})')}".strip(),
        first("title"),
        ", ".join(filter(None, host)),
        first("publisher"),
    )
    text = " ".join(f"{part.rstrip('.')}." for part in parts if part)
    return f"{text} {first('doi', form='doi:{}')}".strip() or content
