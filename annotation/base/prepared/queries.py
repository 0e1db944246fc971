"""Compile a function's queryset once, and run it with new values."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import lru_cache, wraps
from typing import Any, NamedTuple, cast

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django.db.models.sql import DeleteQuery, Query, UpdateQuery

from annotation.base.prepared.reading import Reader, row_reader
from annotation.base.prepared.running import run

#: In a prepared function: stands for a value, or for a list of ids in an `__in` lookup.
Slot = Any

#: The largest number that the databases take.
MAX_ID = 2**63 - 1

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
    def compiled(sizes: _Sizes, **shape: Any) -> tuple[str, Any, Reader]:
        rows = build(*_slots(sizes), **shape)
        compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        return *_inlined(*compiler.as_sql()), row_reader(rows, compiler)

    @wraps(build)
    def fetch(*arguments: Any, **shape: Any) -> list[Any]:
        if any(isinstance(each, int) and abs(each) > MAX_ID for each in arguments):
            return []  # SQLite would refuse the number.
        database = connections[DEFAULT_DB_ALIAS]
        values, sizes = _values(arguments, database)
        sql, blanks, read = compiled(sizes, **shape)
        return list(map(read, run(database, sql, _filled(blanks, values)).fetchall()))

    return fetch


def prepared_write(build: Callable[..., Query]) -> Callable[..., int]:
    """As `prepared`, for what `updating` or `deleting` gives. It returns the number of rows."""

    @lru_cache(maxsize=512)
    def compiled(sizes: _Sizes, **shape: Any) -> tuple[str, Any]:
        return _inlined(*build(*_slots(sizes), **shape).get_compiler(DEFAULT_DB_ALIAS).as_sql())

    @wraps(build)
    def write(*arguments: Any, **shape: Any) -> int:
        database = connections[DEFAULT_DB_ALIAS]
        values, sizes = _values(arguments, database)
        sql, blanks = compiled(sizes, **shape)
        return int(run(database, sql, _filled(blanks, values)).rowcount)

    return write


def updating(rows: QuerySet[Any], **values: Any) -> Query:
    """`rows` may filter only on their own table's columns."""
    query: Any = rows.query.chain(UpdateQuery)
    query.add_update_values(values)
    return cast(Query, query)


def deleting(rows: QuerySet[Any]) -> Query:
    """Only for rows that nothing refers to: there is no cascade and no signal."""
    return rows.query.chain(DeleteQuery)


def _inlined(sql: str, parameters: Sequence[Any]) -> tuple[str, list[Any]]:
    """With the code's own numbers and keywords in the statement, where a kept plan can use them."""
    literals = [_literal(each) for each in parameters]
    left = [each for each, literal in zip(parameters, literals, strict=True) if not literal]
    return sql.replace("%%", "%%%%") % tuple(literal or "%s" for literal in literals), left


def _literal(value: Any) -> str | None:
    if isinstance(value, int) and value >= 0:
        return str(value)
    return f"'{value}'" if isinstance(value, str) and value.isidentifier() else None


def _slots(sizes: _Sizes) -> list[Slot]:
    return [_slot(argument, size) for argument, size in enumerate(sizes)]


def _values(arguments: Sequence[Any], database: Any) -> tuple[list[Any], _Sizes]:
    values = [
        each if isinstance(each, int | float | str) else _adapted(each, database)
        for each in arguments
    ]
    return values, tuple([len(each) if isinstance(each, list) else None for each in values])


def _slot(argument: int, size: int | None) -> Slot:
    if size is None:
        return RawSQL("%s", [_Blank(argument, None)])
    blanks = [_Blank(argument, item) for item in range(size)]
    return RawSQL(", ".join(["%s"] * size) or "SELECT 0 WHERE 1 = 0", blanks)


def _adapted(value: Any, database: Any) -> Any:
    if isinstance(value, datetime):
        return database.ops.adapt_datetimefield_value(value)
    if isinstance(value, date):
        return database.ops.adapt_datefield_value(value)
    # Padded to a power of two, so that lists of all lengths need few queries.
    ids = list(value)
    return ids + ids[-1:] * (2 ** (len(ids) - 1).bit_length() - len(ids))


def _filled(parameters: Sequence[Any], values: list[Any]) -> list[Any]:
    return [
        (values[each.argument] if each.item is None else values[each.argument][each.item])
        if isinstance(each, _Blank)
        else each
        for each in parameters
    ]
