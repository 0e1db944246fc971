"""The database marks what changes, so that no way of writing can forget to."""

from collections.abc import Iterator
from typing import Any

from django.db import connections, transaction
from django.db.models import Model

from annotation.core.documents.models import Document
from annotation.core.references.models import Entry
from annotation.features.feed.models import Kind, Mark

WATCHED: dict[Kind, type[Model]] = {Kind.DOCUMENT: Document, Kind.REFERENCE: Entry}
#: The queue's and the editor's own, which a client never sees.
_UNSEEN = {"id", "is_double", "priority", "assignee_id", "reviewer_id", "draft", "touched"}
_UNSEEN |= {"faults", "is_examined"}
_ROWS = {"INSERT": "new", "UPDATE": "new", "DELETE": "old"}


def install(using: str, **_: Any) -> None:
    database = connections[using]
    if Mark._meta.db_table not in database.introspection.table_names():
        return
    with transaction.atomic(using), database.cursor() as cursor:
        for name, kind, table, operation in _triggers():
            row, event = _ROWS[operation], operation
            if operation == "UPDATE":
                columns = database.introspection.get_table_description(cursor, table)
                event += " OF " + ", ".join(f'"{c.name}"' for c in columns if c.name not in _UNSEEN)
            when = f"AFTER {event} ON {table} FOR EACH ROW"
            mark = (
                "INSERT INTO feed_mark (feed_id, kind, object_id) "
                f"SELECT project_id, '{kind}', {row}.id FROM feed_feed "
                f"WHERE project_id = {row}.project_id "
                "ON CONFLICT (kind, object_id) DO UPDATE SET number = NULL;"
            )
            if database.vendor == "sqlite":
                cursor.execute(f"CREATE TRIGGER IF NOT EXISTS {name} {when} BEGIN {mark} END")
            else:
                cursor.execute(
                    f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql "
                    f"AS $$ BEGIN {mark} RETURN NULL; END $$"
                )
                cursor.execute(f"CREATE OR REPLACE TRIGGER {name} {when} EXECUTE FUNCTION {name}()")


def remove(using: str, plan: list[Any], **_: Any) -> None:
    """While migrations run, since neither database lets them alter what a trigger names."""
    database = connections[using]
    with database.cursor() as cursor:
        for name, *_rest in _triggers() if plan else ():
            if database.vendor == "sqlite":
                cursor.execute(f"DROP TRIGGER IF EXISTS {name}")
            else:
                cursor.execute(f"DROP FUNCTION IF EXISTS {name} CASCADE")


def _triggers() -> Iterator[tuple[str, Kind, str, str]]:
    for kind, model in WATCHED.items():
        for operation in _ROWS:
            yield f"feed_{kind}_{operation.lower()}", kind, model._meta.db_table, operation
