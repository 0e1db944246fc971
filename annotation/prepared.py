"""Queries that are compiled once, for the paths that annotators take every few seconds.

Django spends about a millisecond building and compiling a query that the database answers in a
twentieth of that, and a save needs twenty. PostgreSQL spends as long again planning it.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from datetime import date, datetime
from functools import lru_cache, partial, wraps
from itertools import chain
from typing import Any, NamedTuple, cast

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Model, QuerySet
from django.db.models.expressions import RawSQL
from django.db.models.sql import DeleteQuery, Query, UpdateQuery

#: In a prepared function: stands for a value, or for a list of ids in an `__in` lookup.
Slot = Any

#: The largest number that the databases take.
LARGEST_INTEGER = 2**63 - 1

#: For each argument, its length if it is a list.
_Sizes = tuple[int | None, ...]


class _Blank(NamedTuple):
    argument: int
    item: int | None


def prepared(build: Callable[..., QuerySet[Any, Any]]) -> Callable[..., list[Any]]:
    """Turn a function that builds a query into one that returns its rows.

    Positional arguments are numbers, strings, dates or lists of ids, and reach the function as
    slots. Keyword arguments reach it as they are and shape the query, so they take few values.
    The function must depend on nothing else: not on the time, for one.
    """

    @lru_cache(maxsize=512)
    def compiled(sizes: _Sizes, **shape: Any) -> tuple[Any, ...]:
        rows = build(*_slots(sizes), **shape)
        compiler: Any = rows.all().query.get_compiler(DEFAULT_DB_ALIAS)
        sql, blanks = compiler.as_sql()
        columns = [column[0] for column in compiler.select[: compiler.col_count]]
        converters = compiler.get_converters(columns)
        compiler.get_converters = lambda _columns: converters
        return rows, compiler, sql, blanks

    @wraps(build)
    def fetch(*arguments: Any, **shape: Any) -> list[Any]:
        if any(isinstance(each, int) and abs(each) > LARGEST_INTEGER for each in arguments):
            return []  # SQLite would refuse the number.
        values, sizes = _values(arguments)
        template, compiler, sql, blanks = compiled(sizes, **shape)
        parameters = [_filled(each, values) for each in blanks]
        # Copies, since threads share the cache and each has its own connection.
        rows, compiler = template.all(), copy(compiler)
        compiler.connection = database = connections[DEFAULT_DB_ALIAS]
        compiler.as_sql = lambda: (sql, parameters)
        rows.query.get_compiler = lambda *_, **__: compiler
        with _keeping_plans(database):
            return list(rows)

    return fetch


def prepared_write(build: Callable[..., Query]) -> Callable[..., int]:
    """As `prepared`, for what `updating` or `deleting` gives. It returns the number of rows."""

    @lru_cache(maxsize=512)
    def compiled(sizes: _Sizes, **shape: Any) -> tuple[str, Any]:
        return build(*_slots(sizes), **shape).get_compiler(DEFAULT_DB_ALIAS).as_sql()

    @wraps(build)
    def write(*arguments: Any, **shape: Any) -> int:
        values, sizes = _values(arguments)
        sql, blanks = compiled(sizes, **shape)
        database = connections[DEFAULT_DB_ALIAS]
        with _keeping_plans(database), database.cursor() as cursor:
            cursor.execute(sql, [_filled(each, values) for each in blanks])
            return int(cursor.rowcount)

    return write


def updating(rows: QuerySet[Any], **values: Any) -> Query:
    """`rows` may filter only on their own table's columns."""
    query: Any = rows.query.chain(UpdateQuery)
    query.add_update_values(values)
    return cast(Query, query)


def deleting(rows: QuerySet[Any]) -> Query:
    """Only for rows that nothing refers to: there is no cascade and no signal."""
    return rows.query.chain(DeleteQuery)


def insertion(rows: Sequence[Model]) -> Callable[[], None]:
    """`bulk_create` in two steps, so that a transaction holds only the second. It sets no ids."""
    meta, database = rows[0]._meta, connections[DEFAULT_DB_ALIAS]
    fields = [field for field in meta.concrete_fields if field is not meta.auto_field]
    values = [
        [field.get_db_prep_save(field.pre_save(row, True), database) for field in fields]
        for row in rows
    ]
    table, *columns = map(
        database.ops.quote_name, [meta.db_table, *(str(f.column) for f in fields)]
    )
    store = _copy if database.vendor == "postgresql" else _insert
    return partial(store, f"{table} ({', '.join(columns)})", values)


def _insert(target: str, rows: list[list[Any]]) -> None:
    blanks = ", ".join([f"({', '.join(['%s'] * len(rows[0]))})"] * len(rows))
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {target} VALUES {blanks}", list(chain.from_iterable(rows)))


def _copy(target: str, rows: list[list[Any]]) -> None:
    """Neither psycopg nor PostgreSQL then has a statement of thousands of values to parse."""
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {target} FROM STDIN") as stream,
    ):
        for row in rows:
            stream.write_row(row)


@contextmanager
def _keeping_plans(database: Any) -> Iterator[None]:
    """Send values apart from the statement, so that psycopg has PostgreSQL prepare it.

    Not for every query: the plan of a filter or a search should depend on its values.
    """
    if database.vendor != "postgresql":
        yield
        return
    database.close_if_health_check_failed()
    database.ensure_connection()
    driver = database.connection
    usual, driver.cursor_factory = driver.cursor_factory, database.Database.Cursor
    try:
        yield
    finally:
        driver.cursor_factory = usual


def _slots(sizes: _Sizes) -> list[Slot]:
    return [_slot(argument, size) for argument, size in enumerate(sizes)]


def _values(arguments: Sequence[Any]) -> tuple[list[Any], _Sizes]:
    values = [_adapted(each) for each in arguments]
    return values, tuple(len(each) if isinstance(each, list) else None for each in values)


def _slot(argument: int, size: int | None) -> Slot:
    if size is None:
        return RawSQL("%s", [_Blank(argument, None)])
    blanks = [_Blank(argument, item) for item in range(size)]
    return RawSQL(", ".join(["%s"] * size) or "SELECT 0 WHERE 1 = 0", blanks)


def _adapted(value: Any) -> Any:
    if isinstance(value, datetime):
        return connection.ops.adapt_datetimefield_value(value)
    if isinstance(value, date):
        return connection.ops.adapt_datefield_value(value)
    if isinstance(value, Collection) and not isinstance(value, str):
        # Padded to a power of two, so that lists of all lengths need few queries.
        ids = list(value)
        return ids + ids[-1:] * (2 ** (len(ids) - 1).bit_length() - len(ids))
    return value


def _filled(parameter: Any, values: list[Any]) -> Any:
    if not isinstance(parameter, _Blank):
        return parameter
    value = values[parameter.argument]
    return value if parameter.item is None else value[parameter.item]
