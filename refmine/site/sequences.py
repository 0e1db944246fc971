"""A deleted row's id is never given out again, even after an upgrade.

To alter a table on SQLite, Django copies it, and the copy counts on from its last remaining row.
"""

from typing import Any

from django.db import connections

_last_ids: dict[str, dict[str, int]] = {}


def before_migrating(using: str, **_: Any) -> None:
    if connections[using].vendor == "sqlite":
        with connections[using].cursor() as cursor:
            cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'")
            if cursor.fetchone():
                cursor.execute("SELECT name, seq FROM sqlite_sequence")
                _last_ids[using] = dict(cursor.fetchall())


def after_migrating(using: str, **_: Any) -> None:
    for table, last in _last_ids.pop(using, {}).items():
        with connections[using].cursor() as cursor:
            cursor.execute(
                "UPDATE sqlite_sequence SET seq = %s WHERE name = %s AND seq < %s",
                [last, table, last],
            )
