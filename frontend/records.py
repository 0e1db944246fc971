"""A CSL item as rows that people can read."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import pgettext_lazy

from frontend.labels import LABEL_NAMES
from refmine.reference import CslItem, Label

TYPE_NAMES = {
    "article": pgettext_lazy("work", "Preprint"),
    "article-journal": pgettext_lazy("work", "Journal article"),
    "article-magazine": pgettext_lazy("work", "Magazine article"),
    "article-newspaper": pgettext_lazy("work", "Newspaper article"),
    "book": pgettext_lazy("work", "Book"),
    "chapter": pgettext_lazy("work", "Chapter"),
    "dataset": pgettext_lazy("work", "Dataset"),
    "document": pgettext_lazy("work", "Document"),
    "legal_case": pgettext_lazy("work", "Court decision"),
    "legislation": pgettext_lazy("work", "Legislation"),
    "manuscript": pgettext_lazy("work", "Manuscript"),
    "paper-conference": pgettext_lazy("work", "Conference paper"),
    "patent": pgettext_lazy("work", "Patent"),
    "post": pgettext_lazy("work", "Post"),
    "post-weblog": pgettext_lazy("work", "Blog post"),
    "report": pgettext_lazy("work", "Report"),
    "software": pgettext_lazy("work", "Software"),
    "speech": pgettext_lazy("work", "Talk"),
    "standard": pgettext_lazy("work", "Standard"),
    "thesis": pgettext_lazy("work", "Thesis"),
    "webpage": pgettext_lazy("work", "Web page"),
}

# In the order shown. Any other variable follows, as an identifier under its CSL name.
_LABELS = {
    "author": Label.AUTHOR,
    "issued": Label.YEAR,
    "original-date": Label.YEAR,
    "status": Label.NOTE,
    "title": Label.TITLE,
    "editor": Label.EDITOR,
    "translator": Label.TRANSLATOR,
    "container-title": Label.CONTAINER_TITLE,
    "collection-title": Label.SERIES,
    "collection-number": Label.SERIES,
    "genre": Label.GENRE,
    "edition": Label.EDITION,
    "volume": Label.VOLUME,
    "issue": Label.ISSUE,
    "page": Label.PAGE,
    "number-of-pages": Label.NOTE,
    "publisher": Label.PUBLISHER,
    "publisher-place": Label.LOCATION,
    "event-place": Label.LOCATION,
    "DOI": Label.DOI,
    "URL": Label.URL,
    "accessed": Label.ACCESSED,
    "ISBN": Label.ISBN,
    "ISSN": Label.ISSN,
    "archive": Label.IDENTIFIER,
    "number": Label.IDENTIFIER,
    "note": Label.NOTE,
}
_OWN_NAMES = {
    "archive": pgettext_lazy("field", "Archive"),
    "original-date": pgettext_lazy("field", "Original date"),
    "status": pgettext_lazy("field", "Status"),
    "collection-number": pgettext_lazy("field", "Series number"),
    "number-of-pages": pgettext_lazy("field", "Page count"),
}
_NOT_ROWS = {"id", "type", "language", "citation-number", "year-suffix", "page-first", "custom"}
_NOT_OTHERS = _LABELS.keys() | _NOT_ROWS


class Row(NamedTuple):
    label: Label
    name: str
    text: str
    #: For a list of people: each one's family name, and the rest.
    names: list[tuple[str, str]]


def record_rows(item: CslItem) -> Iterator[Row]:
    known = [variable for variable in _LABELS if variable in item]
    others = [variable for variable in item if variable not in _NOT_OTHERS]
    for variable in known + others:
        label, value = _LABELS.get(variable, Label.IDENTIFIER), item[variable]
        name = _OWN_NAMES.get(variable) or (LABEL_NAMES[label] if variable in _LABELS else variable)
        if isinstance(value, list) and all(isinstance(person, dict) for person in value):
            yield Row(label, str(name), "", [_name(person) for person in value])
        else:
            text = _date(value) if isinstance(value, dict) else str(value)
            suffix = item.get("year-suffix") if variable == "issued" else None
            yield Row(label, str(name), f"{text} ({suffix})" if suffix else text, [])


def _name(person: dict[str, str]) -> tuple[str, str]:
    def joined(*parts: str) -> str:
        return " ".join(person[part] for part in parts if person.get(part))

    family = joined("literal", "non-dropping-particle", "family", "suffix")
    return family, joined("given", "dropping-particle")


def _date(date: dict[str, Any]) -> str:
    ends = ["-".join(f"{part:0>2}" for part in parts) for parts in date.get("date-parts", [])]
    return " – ".join(ends) or str(date.get("literal") or date.get("raw") or "")
