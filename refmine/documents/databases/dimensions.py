"""Dimensions: `[authors]|[their ids]|source|year|volume|issue|pages|DOI|id|times cited`."""

import re
from collections.abc import Iterator

from refmine.reference import Label, Reference

_OPENING = re.compile(r"(?:\[[^|]*\])?\|(?:\[[^|]*\])?\|")
_BOUNDARY = re.compile(r";\s*(?=(?:\[[^|\[]*\])?\|(?:\[[^|]*\])?\|)")
_FIELDS = 10
_LONGEST_AUTHORS = 3_000


def looks_like(cell: str) -> bool:
    return bool(_OPENING.match(cell)) and cell.count("|") >= 6


def cited_in(cell: str) -> Iterator[Reference]:
    return (_reference(entry) for entry in _BOUNDARY.split(cell.rstrip("; ")) if entry.strip())


def _reference(entry: str) -> Reference:
    fields = [" ".join(field.split()) for field in entry.split("|")]
    # A journal's name may hold a bar of its own.
    if (extra := len(fields) - _FIELDS) > 0:
        fields[2 : 3 + extra] = [" | ".join(fields[2 : 3 + extra])]
    authors, _, journal, year, volume, issue, pages, doi, *_ = fields + [""] * _FIELDS
    authors, more = authors.strip("[]; "), ""
    if len(authors) > _LONGEST_AUTHORS:
        authors, more = authors[:_LONGEST_AUTHORS].rpartition(";")[0], "; et al"
    text, known = "", []
    for label, before, value, after in (
        (Label.AUTHOR, "", authors, more),
        (Label.CONTAINER_TITLE, ". ", journal, ""),
        (Label.YEAR, ", " if journal else ". ", year, ""),
        (Label.VOLUME, ", ", volume, ""),
        (Label.ISSUE, "(" if volume else ", (", issue, ")"),
        (Label.PAGE, ", ", pages, ""),
        (Label.DOI, ". ", doi, ""),
    ):
        if value:
            before = before.removeprefix(".") if text.endswith(".") else before
            text += before if text else before.lstrip(",. ")
            known.append((label.value, len(text), len(text) + len(value)))
            text += value + after
    return Reference(text, known=tuple(known))
