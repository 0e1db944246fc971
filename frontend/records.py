"""A CSL item as rows that people can read."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import pgettext_lazy

from frontend.labels import LABEL_NAMES
from refmine.reference import CslItem, Label

#: Every type that CSL has.
TYPE_NAMES = {
    "article": pgettext_lazy("work", "Preprint"),
    "article-journal": pgettext_lazy("work", "Journal article"),
    "article-magazine": pgettext_lazy("work", "Magazine article"),
    "article-newspaper": pgettext_lazy("work", "Newspaper article"),
    "bill": pgettext_lazy("work", "Bill"),
    "book": pgettext_lazy("work", "Book"),
    "broadcast": pgettext_lazy("work", "Broadcast"),
    "chapter": pgettext_lazy("work", "Chapter"),
    "classic": pgettext_lazy("work", "Classical work"),
    "collection": pgettext_lazy("work", "Archival collection"),
    "dataset": pgettext_lazy("work", "Dataset"),
    "document": pgettext_lazy("work", "Document"),
    "entry": pgettext_lazy("work", "Entry in a reference work"),
    "entry-dictionary": pgettext_lazy("work", "Dictionary entry"),
    "entry-encyclopedia": pgettext_lazy("work", "Encyclopedia entry"),
    "event": pgettext_lazy("work", "Event"),
    "figure": pgettext_lazy("work", "Figure"),
    "graphic": pgettext_lazy("work", "Image"),
    "hearing": pgettext_lazy("work", "Hearing"),
    "interview": pgettext_lazy("work", "Interview"),
    "legal_case": pgettext_lazy("work", "Court decision"),
    "legislation": pgettext_lazy("work", "Legislation"),
    "manuscript": pgettext_lazy("work", "Manuscript"),
    "map": pgettext_lazy("work", "Map"),
    "motion_picture": pgettext_lazy("work", "Film or video"),
    "musical_score": pgettext_lazy("work", "Musical score"),
    "pamphlet": pgettext_lazy("work", "Pamphlet"),
    "paper-conference": pgettext_lazy("work", "Conference paper"),
    "patent": pgettext_lazy("work", "Patent"),
    "performance": pgettext_lazy("work", "Performance"),
    "periodical": pgettext_lazy("work", "Whole issue or journal"),
    "personal_communication": pgettext_lazy("work", "Personal communication"),
    "post": pgettext_lazy("work", "Post"),
    "post-weblog": pgettext_lazy("work", "Blog post"),
    "regulation": pgettext_lazy("work", "Regulation"),
    "report": pgettext_lazy("work", "Report"),
    "review": pgettext_lazy("work", "Review"),
    "review-book": pgettext_lazy("work", "Book review"),
    "software": pgettext_lazy("work", "Software"),
    "song": pgettext_lazy("work", "Song or recording"),
    "speech": pgettext_lazy("work", "Talk"),
    "standard": pgettext_lazy("work", "Standard"),
    "thesis": pgettext_lazy("work", "Thesis"),
    "treaty": pgettext_lazy("work", "Treaty"),
    "webpage": pgettext_lazy("work", "Web page"),
}

# In the order shown. Any other variable follows, as an identifier under its CSL name.
VARIABLE_LABELS = {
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
    "et-al": "et al.",
    "refers_to": pgettext_lazy("field", "Earlier reference"),
    "archive": pgettext_lazy("field", "Archive"),
    "original-date": pgettext_lazy("field", "Original date"),
    "status": pgettext_lazy("field", "Status"),
    "collection-number": pgettext_lazy("field", "Series number"),
    "number-of-pages": pgettext_lazy("field", "Page count"),
    "type": pgettext_lazy("field", "Type of work"),
    "archive_location": pgettext_lazy("field", "Place in the archive"),
    "authority": pgettext_lazy("field", "Authority"),
    "chapter-number": pgettext_lazy("field", "Chapter number"),
    "compiler": pgettext_lazy("field", "Compiler"),
    "container-author": pgettext_lazy("field", "Author of the book"),
    "container-title-short": pgettext_lazy("field", "Abbreviated journal"),
    "director": pgettext_lazy("field", "Director"),
    "event-date": pgettext_lazy("field", "Date of the event"),
    "event-place": pgettext_lazy("field", "Place of the event"),
    "event-title": pgettext_lazy("field", "Event"),
    "illustrator": pgettext_lazy("field", "Illustrator"),
    "interviewer": pgettext_lazy("field", "Interviewer"),
    "jurisdiction": pgettext_lazy("field", "Jurisdiction"),
    "locator": pgettext_lazy("field", "Cited page"),
    "medium": pgettext_lazy("field", "Medium"),
    "number-of-volumes": pgettext_lazy("field", "Number of volumes"),
    "original-title": pgettext_lazy("field", "Original title"),
    "performer": pgettext_lazy("field", "Performer"),
    "scale": pgettext_lazy("field", "Scale"),
    "section": pgettext_lazy("field", "Section"),
    "supplement": pgettext_lazy("field", "Supplement"),
    "title-short": pgettext_lazy("field", "Short title"),
    "version": pgettext_lazy("field", "Version"),
}
_NOT_ROWS = {"id", "type", "language", "citation-number", "year-suffix", "page-first", "custom"}
_NOT_OTHERS = VARIABLE_LABELS.keys() | _NOT_ROWS


class Row(NamedTuple):
    label: Label
    name: str
    text: str
    #: For a list of people: each one's family name, and the rest.
    names: list[tuple[str, str]]
    variable: str


def variable_name(variable: str) -> str:
    """For people to read. A rare variable goes by its CSL name."""
    label = VARIABLE_LABELS.get(variable)
    return str(_OWN_NAMES.get(variable) or (LABEL_NAMES[label] if label else variable))


def record_rows(item: CslItem) -> Iterator[Row]:
    known = [variable for variable in VARIABLE_LABELS if variable in item]
    others = [variable for variable in item if variable not in _NOT_OTHERS]
    for variable in known + others:
        label, value = VARIABLE_LABELS.get(variable, Label.IDENTIFIER), item[variable]
        name = variable_name(variable)
        if isinstance(value, list) and all(isinstance(person, dict) for person in value):
            ending = "et al." if variable in item.get("custom", {}).get("et-al", ()) else ""
            yield Row(label, name, ending, [_name(person) for person in value], variable)
        else:
            text = _date(value) if isinstance(value, dict) else str(value)
            suffix = item.get("year-suffix") if variable == "issued" else None
            yield Row(label, name, f"{text} ({suffix})" if suffix else text, [], variable)


def _name(person: dict[str, str]) -> tuple[str, str]:
    def joined(*parts: str) -> str:
        return " ".join(person[part] for part in parts if person.get(part))

    family = joined("literal", "non-dropping-particle", "family", "suffix")
    return family, joined("given", "dropping-particle")


def _date(date: dict[str, Any]) -> str:
    ends = ["-".join(f"{part:0>2}" for part in parts) for parts in date.get("date-parts", [])]
    return " – ".join(ends) or str(date.get("literal") or date.get("raw") or "")
