"""`bulk_create` in two steps, so that a transaction holds only the second, short one."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model

from annotation.base.sql import placeholders


def prepare_insert(rows: Sequence[Model]) -> Callable[[], None]:
    """The step that inserts the rows. It sets no ids and sends no signal."""
    database, options = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    fields: list[Any] = [field for field in options.fields if not field.primary_key]
    values = [
        [field.get_db_prep_save(field.pre_save(row, True), database) for field in fields]
        for row in rows
    ]
    columns = ", ".join(f'"{field.column}"' for field in fields)
    return partial(_insert, f'"{options.db_table}" ({columns})', values)


def _insert(target: str, rows: list[list[Any]]) -> None:
    database = connections[DEFAULT_DB_ALIAS]
    with database.cursor() as cursor:
        if database.vendor == "sqlite":
            marks = ", ".join([f"({placeholders(rows[0])})"] * len(rows))
            cursor.execute(f"INSERT INTO {target} VALUES {marks}", list(chain.from_iterable(rows)))
            return
        # With COPY, neither psycopg nor PostgreSQL has thousands of values to parse.
        with database.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as stream:
            for row in rows:
                stream.write_row(row)
