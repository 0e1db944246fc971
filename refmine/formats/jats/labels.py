"""What each JATS element is in our labels."""

from refmine.inputs.xml import Element, local_name
from refmine.reference import Label

_LABELS = {
    "article-title": Label.TITLE,
    "chapter-title": Label.TITLE,
    "part-title": Label.TITLE,
    "data-title": Label.TITLE,
    "conf-name": Label.CONTAINER_TITLE,
    "year": Label.YEAR,
    "month": Label.YEAR,
    "day": Label.YEAR,
    "season": Label.YEAR,
    "string-date": Label.YEAR,
    "volume": Label.VOLUME,
    "issue": Label.ISSUE,
    "supplement": Label.ISSUE,
    "fpage": Label.PAGE,
    "lpage": Label.PAGE,
    "page-range": Label.PAGE,
    "elocation-id": Label.PAGE,
    "publisher-name": Label.PUBLISHER,
    "institution": Label.PUBLISHER,
    "publisher-loc": Label.LOCATION,
    "conf-loc": Label.LOCATION,
    "edition": Label.EDITION,
    "series": Label.SERIES,
    "date-in-citation": Label.ACCESSED,
    "access-date": Label.ACCESSED,
    "isbn": Label.ISBN,
    "issn": Label.ISSN,
    "ext-link": Label.URL,
    "uri": Label.URL,
    "size": Label.NOTE,
    "label": Label.NUMBER,
    "name": Label.AUTHOR,
    "string-name": Label.AUTHOR,
    "collab": Label.AUTHOR,
    "etal": Label.AUTHOR,
}
_PART_TITLES = tuple(f"{{*}}{tag}" for tag, label in _LABELS.items() if label == Label.TITLE)
_ROLES = {"editor": Label.EDITOR, "compiler": Label.EDITOR, "translator": Label.TRANSLATOR}


def label_of(element: Element, citation: Element) -> Label | None:
    tag = local_name(element)
    if tag == "person-group":
        return _ROLES.get(element.get("person-group-type", ""), Label.AUTHOR)
    if tag == "source":
        has_part = next(citation.iter(*_PART_TITLES), None) is not None
        is_journal = citation.get("publication-type") == "journal"
        return Label.CONTAINER_TITLE if has_part or is_journal else Label.TITLE
    if "doi" in (element.get("pub-id-type"), element.get("ext-link-type")):
        return Label.DOI
    return Label.IDENTIFIER if tag == "pub-id" else _LABELS.get(tag)


def markup_of(citation: Element | None) -> list[str]:
    """Each element's name and text, for a stamp to notice a correction."""
    elements = () if citation is None else citation.iter("*")
    return [f"{local_name(element)} {(element.text or '').strip()}" for element in elements]
