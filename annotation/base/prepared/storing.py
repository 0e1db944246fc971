"""Store model instances without compiling a query. No signal is sent."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import chain
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model

from annotation.base.prepared.running import run


def save(row: Model) -> None:
    if row.pk is None:
        insert([row])
    else:
        update(row, [field.attname for field in _fields(row)])


def insert(rows: Sequence[Model], *, on_conflict: str = "") -> None:
    """For a few rows. It sets their ids. `on_conflict` is what follows ON CONFLICT."""
    database = connections[DEFAULT_DB_ALIAS]
    for row in rows:
        fields = _fields(row)
        sql = f"INSERT INTO {_target(row, fields)} VALUES {_blanks(len(fields))}"
        sql += f" ON CONFLICT {on_conflict} RETURNING id" if on_conflict else " RETURNING id"
        ((row.pk,),) = run(database, sql, _values(row, fields, database, is_new=True)).fetchall()
        row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS


def update(row: Model, names: Collection[str]) -> None:
    """`names` are of columns' attributes: `user_id`, not `user`."""
    database = connections[DEFAULT_DB_ALIAS]
    if fields := [field for field in _fields(row) if field.attname in names]:
        changes = ", ".join(f'"{field.column}" = %s' for field in fields)
        sql = f'UPDATE "{row._meta.db_table}" SET {changes} WHERE id = %s'
        run(database, sql, [*_values(row, fields, database, is_new=False), row.pk])


def insertion(rows: Sequence[Model]) -> Callable[[], None]:
    """`bulk_create` in two steps, so that a transaction holds only the second. It sets no ids."""
    database, fields = connections[DEFAULT_DB_ALIAS], _fields(rows[0])
    values = [_values(row, fields, database, is_new=True) for row in rows]
    store = _copy if database.vendor == "postgresql" else _insert_all
    return partial(store, database, _target(rows[0], fields), values)


def _insert_all(database: Any, target: str, rows: list[list[Any]]) -> None:
    blanks = ", ".join([_blanks(len(rows[0]))] * len(rows))
    run(database, f"INSERT INTO {target} VALUES {blanks}", list(chain.from_iterable(rows)))


def _copy(database: Any, target: str, rows: list[list[Any]]) -> None:
    """Neither psycopg nor PostgreSQL then has a statement of thousands of values to parse."""
    with (
        database.wrap_database_errors,
        database.cursor() as cursor,
        cursor.copy(f"COPY {target} FROM STDIN") as stream,
    ):
        for row in rows:
            stream.write_row(row)


def _fields(row: Model) -> list[Any]:
    return [field for field in row._meta.concrete_fields if not field.primary_key]


def _values(row: Model, fields: list[Any], database: Any, *, is_new: bool) -> list[Any]:
    return [field.get_db_prep_save(field.pre_save(row, is_new), database) for field in fields]


def _target(row: Model, fields: list[Any]) -> str:
    columns = ", ".join(f'"{field.column}"' for field in fields)
    return f'"{row._meta.db_table}" ({columns})'


def _blanks(count: int) -> str:
    return f"({', '.join(['%s'] * count)})"
