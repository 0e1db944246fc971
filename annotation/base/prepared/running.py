"""Run a statement that will be run again, on a cursor that is kept for it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from django.db.backends.sqlite3.base import SQLiteCursorWrapper

_KEPT_CURSORS = 256


class _SqliteCursor(SQLiteCursorWrapper):
    """Django's own finds the placeholders with a pattern, which is slow on a long statement."""

    def convert_query(self, query: str, **_: Any) -> str:
        return query % (("?",) * query.replace("%%", "").count("%s"))


def run(database: Any, sql: str, parameters: Sequence[Any]) -> Any:
    """The cursor, which has to be read before the statement is run again."""
    database.close_if_health_check_failed()
    database.ensure_connection()
    cursor = database._prepare_cursor(_cursors(database)(sql))
    cursor.execute(sql, parameters)
    return cursor


def _cursors(database: Any) -> Any:
    """By statement: psycopg sets up its converters anew whenever a cursor's statement changes."""
    driver, cursor_for = getattr(database, "kept_cursors", (None, None))
    if driver is not database.connection:
        driver = database.connection
        # Unlike Django's, this class sends values apart, so that PostgreSQL keeps the plan.
        kind = _SqliteCursor if database.vendor == "sqlite" else database.Database.Cursor
        cursor_for = lru_cache(_KEPT_CURSORS)(lambda _sql: kind(driver))
        database.kept_cursors = driver, cursor_for
    return cursor_for
