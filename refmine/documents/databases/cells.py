"""Parting a database's cell of cited references. The cell itself shows whose form it has."""

import re
from collections.abc import Iterator

from refmine.documents.databases import dimensions, scopus, web_of_science
from refmine.reference import Reference

# Scopus's `[No references available]`, and what R and Python write for an empty cell.
_NOTHING = re.compile(r"\[No [a-z ]+\]|NA|NaN|nan|None|null|[\W_]*")
_FORMS = (dimensions, web_of_science)


def cited_in(cell: str) -> Iterator[Reference]:
    """References with no source yet. One has no text where the database gives only an id."""
    if _NOTHING.fullmatch(cell := cell.strip()):
        return iter(())
    return next((form for form in _FORMS if form.looks_like(cell)), scopus).cited_in(cell)


def is_a_databases(cell: str) -> bool:
    """Whether a cell of any table is a list in one of the databases' forms."""
    is_list = ";" in cell and (web_of_science.looks_like(cell, 2) or scopus.looks_like(cell))
    return is_list or dimensions.looks_like(cell)
