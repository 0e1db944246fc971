"""Exports that are tables: a row is a work."""

from collections.abc import Iterable, Iterator
from typing import Any

from refmine.documents.databases.cells import is_a_databases
from refmine.documents.databases.citing import Work, names_in
from refmine.folding import fold
from refmine.inputs.tables import Row, Table, delimited

# As Scopus, Web of Science's sheets and its tags, and Dimensions name them.
_COLUMNS = {
    "cited": ("References", "Cited References", "CR"),
    "title": ("Title", "Article Title", "TI", "Document Title", "Título"),
    "authors": ("Author full names", "AF", "Authors", "AU", "Autores"),
    "year": ("Year", "Publication Year", "PY", "PubYear", "Año", "Ano"),
    "doi": ("DOI", "DI"),
    "stated_count": ("Cited Reference Count", "NR"),
}
# A table is a database's if it has all the columns of one of these.
_SIGNS = (
    ("Scopus", ("EID", "Title")),
    ("Scopus", ("Author(s) ID", "Title")),
    ("Scopus", ("Source title", "Cited by", "References")),
    ("Web of Science", ("UT (Unique WOS ID)",)),
    ("Web of Science", ("Article Title", "Cited References")),
    ("Web of Science", ("PT", "AU", "TI")),
    ("Web of Science", ("AU", "TI", "CR")),
    ("Dimensions", ("Publication ID", "PubYear")),
    ("Dimensions", ("Publication ID", "Cited references")),
)
_FOLDED_SIGNS = [(name, set(map(fold, columns))) for name, columns in _SIGNS]
#: Names that tell such a table's header from the lines above it.
EXPECTED = ("Cited References", "EID", "Author(s) ID", "Publication ID", "UT (Unique WOS ID)", "CR")


def looks_like(text: str) -> bool:
    """By the header alone, since one row may be longer than the opening of the file."""
    return any(map(_named, delimited.opening_names(text)))


def database_of(table: Table) -> str | None:
    return _named(set(map(fold, table.header)))


def cited_column(table: Table) -> str | None:
    return table.find(*_COLUMNS["cited"])


def holds_works(table: Table, sample: list[Row], column: str) -> bool:
    """Also an export that someone has trimmed or renamed, if it keeps the works' titles."""
    if database_of(table) and column == cited_column(table):
        return True
    is_named = table.find(*_COLUMNS["title"], *_COLUMNS["doi"]) not in (None, column)
    return is_named and any(is_a_databases(row.cells[column]) for row in sample)


def works(table: Table, rows: Iterable[Row], column: str) -> Iterator[Work]:
    found = {
        meaning: list(filter(None, map(table.find, names))) for meaning, names in _COLUMNS.items()
    }
    found["cited"] = [column]
    for row in rows:
        values: dict[str, Any] = {
            meaning: next(filter(None, map(row.cells.get, names)), "")
            for meaning, names in found.items()
        }
        yield Work(row.origin, authors=names_in(values.pop("authors")), **values)


def _named(columns: set[str]) -> str | None:
    return next((name for name, signs in _FOLDED_SIGNS if signs <= columns), None)
