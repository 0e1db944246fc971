"""Real field values by language, for writing new references."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from random import Random

from refmine.records.language import detect_language
from refmine.reference import CslItem, Label, Reference
from training.corpus.printable import printable

_TIDY = re.compile(r"[^{}<>\\$|@^=_\ue000-\uf8ff\ufffd]{2,220}")
_NAME = re.compile(r"[^\W\d_]{2,}(?:[ '’-][^\W\d_]{2,}){0,2}")
# Catalogues often put the place, or more, into the publisher, and a date or volume into a journal.
_SEVERAL_FIELDS = re.compile(r"[:;,\[\d]")
_JOURNAL_WITH_NUMBERS = re.compile(r"\d|\bvol\b", re.IGNORECASE)
_REVIEW = re.compile(r"\bpp\b|ISBN|\beds?\b|^Review|: [A-Z]\w+, \d{4}")
_LINKING_WORD = re.compile(
    r" (?:of|in|and|for|on|with|de|del|en|y|para|la|el"
    r"|da|do|em|e|na|no|et|des|du|dans|der|und|im|zur|von) "
)
_PLAIN_WORD = re.compile(r"\b[^\W\d_]{5,12}\b")
_HOSTS = {"article-journal": "journal", "paper-conference": "proceedings", "chapter": "book"}
_FEW = 25
ANY = "any"


class Pools:
    def __init__(self) -> None:
        self._found: defaultdict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        self._values = cache(self._choose_values)
        self._tails = cache(self._index_tails)

    def add(self, kind: str, value: str | None, language: str | None = None) -> None:
        if value and _TIDY.fullmatch(value):
            self._found[kind, ANY][value] = None
            if language:
                self._found[kind, language][value] = None

    def add_records(self, records: Iterable[CslItem]) -> None:
        for record in map(printable, records):
            language = detect_language(record.get("title", ""))
            self._add_title(
                "book" if record["type"] == "book" else "title", record.get("title"), language
            )
            self._add_host(_HOSTS.get(record["type"]), record.get("container-title"), language)
            self._add_imprint(record.get("publisher"), record.get("publisher-place"), language)
            self.add("series", record.get("collection-title"), language)
            self.add("isbn", record.get("ISBN", "").split(" ")[0].strip(","))
            self._add_addresses(record.get("DOI"), record.get("URL"))
            for name in (*record.get("author", ()), *record.get("editor", ())):
                for part in ("family", "given"):
                    if _NAME.fullmatch(value := name.get(part, "")) and not value.isupper():
                        self.add(part, value, language)

    def add_references(self, references: Iterable[Reference]) -> None:
        for reference in references:
            title, host = reference.value(Label.TITLE), reference.value(Label.CONTAINER_TITLE)
            language = detect_language(title or "")
            self._add_title("title" if host else "book", title, language)
            if reference.value(Label.EDITOR):
                self._add_host("book", host, language)
            elif reference.value(Label.VOLUME):
                self._add_host("journal", host, language)
            elif host and host.startswith("Proc"):
                self._add_host("proceedings", host, language)
            place = reference.value(Label.LOCATION)
            self._add_imprint(reference.value(Label.PUBLISHER), place, language)
            self.add("author", reference.value(Label.AUTHOR), language)
            self._add_addresses(None, reference.value(Label.URL))

    def add_journals(self, rows: Iterable[list[str]]) -> None:
        """Rows of a journal's name and its abbreviation."""
        for name, short, *_ in (row for row in rows if len(row) > 1):
            self._add_host("journal", name, detect_language(name))
            if not _JOURNAL_WITH_NUMBERS.search(short):
                self.add("dotted" if "." in short else "abbreviation", short)

    def draw(self, kind: str, language: str, rng: Random) -> str:
        return rng.choice(self._values(kind, language))

    def title(self, kind: str, language: str, rng: Random) -> str:
        """Often one title's start with another's end, so that no title can be learnt by heart."""
        title = self.draw(kind, language, rng)
        if rng.random() < 0.5 and (links := list(_LINKING_WORD.finditer(title))):
            link = rng.choice(links)
            if tails := self._tails(language).get(link[0]):
                return title[: link.end()] + rng.choice(tails)
        return title

    def short_title(self, language: str, rng: Random) -> str:
        title = re.split(
            r"[:.(;?]| [-–] ", self.title(rng.choice(("title", "book")), language, rng)
        )[0]
        cuts = [link.start() for link in _LINKING_WORD.finditer(title) if 6 < link.start() < 60]
        short = title[: rng.choice(cuts)] if cuts and len(title) > 30 else title
        while (last := _LINKING_WORD.search(short + " ", max(0, len(short) - 5))) and last.start():
            short = short[: last.start()]
        return short.strip(" ,") or self.draw("book", language, rng)

    def word(self, language: str, rng: Random) -> str:
        return rng.choice(
            _PLAIN_WORD.findall(self.draw("title", language, rng)) or ["nova"]
        ).lower()

    def _add_title(self, kind: str, title: str | None, language: str | None) -> None:
        if title and not _REVIEW.search(title):
            # Registries hold many titles in capitals, or capitalised against the language's custom.
            overcapitalised = language in ("es", "pt", "fr") and title.title()[:25] == title[:25]
            plain = title.capitalize() if title.isupper() or overcapitalised else title
            self.add(kind, plain.rstrip(". "), language)

    def _add_host(self, kind: str | None, name: str | None, language: str | None) -> None:
        if kind == "book":
            self._add_title(kind, name, language)
        elif kind and name and not (kind == "journal" and _JOURNAL_WITH_NUMBERS.search(name)):
            self.add(kind, name, language)

    def _add_imprint(self, publisher: str | None, place: str | None, language: str | None) -> None:
        if publisher and not _SEVERAL_FIELDS.search(publisher):
            self.add("publisher", publisher, language)
        if publisher and place and len(place) < 30 and not re.search(r"[:\d]|Univ|Press", place):
            self.add("place", place, language)

    def _add_addresses(self, doi: str | None, url: str | None) -> None:
        self.add("doi", doi)
        if url and " " not in url and "doi.org" not in url:
            self._found["url", ANY][url] = None

    def _choose_values(self, kind: str, language: str) -> list[str]:
        own = self._found[kind, language]
        return list(own if len(own) >= _FEW else self._found[kind, ANY]) or self._stand_ins(kind)

    def _stand_ins(self, kind: str) -> list[str]:
        """Small recipes lack whole kinds; any text of about the right length teaches the layout."""
        titles = list(self._found["title", ANY] or self._found["book", ANY])
        if kind not in ("family", "given", "place"):
            return titles
        return [word.capitalize() for word in _PLAIN_WORD.findall(" ".join(titles))] or titles

    def _index_tails(self, language: str) -> dict[str, list[str]]:
        tails = defaultdict(list)
        for title in (*self._values("title", language), *self._values("book", language)):
            for link in _LINKING_WORD.finditer(title):
                if (tail := title[link.end() :]).count("(") == tail.count(")"):
                    tails[link[0]].append(tail)
        return tails
