"""Full-text search: FTS5 on SQLite and a GIN index on PostgreSQL, over the same folded words."""

import unicodedata
from typing import Any

import regex
from django.db import connection, connections, transaction
from django.db.models import BooleanField, Exists, OuterRef, QuerySet
from django.db.models.expressions import RawSQL

from annotation.core.references.models import Entry, SearchRow

_MAX_QUERY_WORDS = 30
#: A shorter word begins too many others to be looked up as a prefix in constant time.
_MIN_PREFIX = 4
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}"
_WORD = regex.compile(rf"[\p{{L}}--[{_UNSPACED}]]{{1,50}}|\d{{1,50}}|\p{{L}}", regex.V1)
_MARKS = regex.compile(r"[\p{M}\xad]+")

_VECTOR = "array_to_tsvector(string_to_array(words, ' '))"
# A word for the project keeps other projects' matches from being read at all. No text gives
# it, since words never mix letters and digits.
_ADD = "INSERT INTO references_search (rowid, words) VALUES (new.place, {});".format(
    "'p' || new.project_id || ' ' || new.words"
)
_REMOVE = (
    "INSERT INTO references_search (references_search, rowid, words) "
    "VALUES ('delete', old.place, 'p' || old.project_id || ' ' || old.words);"
)
_FILL = (
    "INSERT INTO references_search (rowid, words) "
    "SELECT place, 'p' || project_id || ' ' || words FROM references_entry ORDER BY place"
)
_TRIGGER = "CREATE TRIGGER IF NOT EXISTS references_search_{} AFTER {} ON references_entry {} END"
_INDEX = {
    "sqlite": [
        "CREATE VIRTUAL TABLE IF NOT EXISTS references_search "
        "USING fts5(words, content='', detail=none, columnsize=0, tokenize=ascii)",
        _TRIGGER.format("add", "INSERT", f"BEGIN {_ADD}"),
        _TRIGGER.format("remove", "DELETE", f"BEGIN {_REMOVE}"),
        _TRIGGER.format(
            "change",
            "UPDATE OF words, place",
            f"WHEN old.words != new.words OR old.place != new.place BEGIN {_REMOVE} {_ADD}",
        ),
    ],
    "postgresql": [
        f"CREATE INDEX IF NOT EXISTS entry_search ON references_entry USING gin (({_VECTOR}))"
    ],
}


def install_index(using: str, **_: Any) -> None:
    """Run after every migration, for SQLite drops a table's triggers when Django alters it."""
    database = connections[using]
    tables = database.introspection.table_names()
    if Entry._meta.db_table in tables:
        with transaction.atomic(using), database.cursor() as cursor:
            for statement in _INDEX[database.vendor]:
                cursor.execute(statement)
            # Entries are there before the index when a backup is restored.
            if database.vendor == "sqlite" and SearchRow._meta.db_table not in tables:
                cursor.execute(_FILL)


def search_words(text: str) -> list[str]:
    """The words and numbers of a text, without case or accents."""
    if not text.isascii():
        text = _MARKS.sub("", unicodedata.normalize("NFKD", text))
    return _WORD.findall(text.casefold())


def matching(
    entries: QuerySet[Entry],
    query: str,
    *,
    project_id: int,
    places: tuple[int, int],
    order: str,
    limit: int,
) -> QuerySet[Entry]:
    """The first entries, within a range of places, that hold every word of the query."""
    found = matches(entries, query, project_id=project_id, places=places)
    if found.model is Entry:
        return found
    first = found.order_by(order).values_list("place", flat=True)[:limit]
    return Entry.objects.filter(place__in=list(first))


def matches(
    entries: QuerySet[Entry], query: str, *, project_id: int, places: tuple[int, int]
) -> QuerySet[Any]:
    """One row for each entry that holds every word: the entry, or on SQLite its `SearchRow`."""
    words = list(dict.fromkeys(search_words(query)))[:_MAX_QUERY_WORDS]
    if not words:
        return entries.none()
    if connection.vendor == "postgresql":
        terms = " & ".join(f"'{word}'{':*' * _is_prefix(word)}" for word in words)
        match = RawSQL(f"{_VECTOR} @@ %s::tsquery", [terms], BooleanField())
        return entries.filter(match, place__range=places)
    terms = " ".join(f'"{word}"{"*" * _is_prefix(word)}' for word in words)
    match = RawSQL("references_search MATCH %s", [f"p{project_id} {terms}"], BooleanField())
    # The index gives its matches in order, so it leads and stops as soon as the page is full.
    wanted = Exists(entries.filter(place=OuterRef("place")))
    return SearchRow.objects.filter(match, wanted, place__range=places)


def _is_prefix(word: str) -> bool:
    return len(word) >= _MIN_PREFIX and not word.isdecimal()
