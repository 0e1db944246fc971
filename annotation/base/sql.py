"""SQL for the few statements that annotators cause every few seconds.

Django spends about a millisecond building a query that the database answers in a twentieth of
that, and a save needs a dozen. PostgreSQL spends as long again planning it. Use the plain ORM
anywhere else: benchmarks/save_cost.py tells whether a statement is worth bringing here.
"""

from collections.abc import Callable, Collection, Sequence
from datetime import UTC, datetime
from functools import lru_cache, wraps
from hashlib import blake2b
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import BooleanField, DateTimeField, Model, QuerySet, UUIDField
from django.db.models.expressions import RawSQL

from annotation.base.postgres import keeps_its_session
from annotation.base.validation import MAX_ID

#: In a `cached_query`: stands for a value, or for a list of ids in an `__in` lookup.
Param = Any
Row = TypeVar("Row", bound=Model)

#: The names of the statements that each PostgreSQL connection has prepared.
_prepared: WeakKeyDictionary[Any, set[str]] = WeakKeyDictionary()
_DATETIME: Any = DateTimeField()


class _Placeholder(NamedTuple):
    position: int


def cached_query(build: Callable[..., QuerySet[Row]]) -> Callable[..., list[Row]]:
    """Build a function's queryset once, and run its SQL with new values.

    Positional arguments are numbers, strings, dates or collections of ids, and reach the function
    as placeholders. Keyword arguments reach it as they are and shape the query, so they take few
    values. The function must depend on nothing else, such as the time. As with any raw query,
    there is no `select_related` or `values`, and annotations come as the driver gives them.
    """

    @lru_cache(maxsize=512)
    def compiled(sizes: tuple[int, ...], **shape: Any) -> tuple[Any, str, Sequence[Any], str]:
        positions = map(_Placeholder, range(sum(sizes)))
        rows = build(*(_param([next(positions) for _ in range(size)]) for size in sizes), **shape)
        sql, params = rows.query.sql_with_params()
        digest = blake2b(repr((sql, params)).encode(), digest_size=8).hexdigest()
        return rows.model, sql, params, f"query_{digest}"

    @wraps(build)
    def fetch(*arguments: Any, **shape: Any) -> list[Row]:
        groups = [_padded(each) if isinstance(each, list | set) else [each] for each in arguments]
        values = [value for group in groups for value in group]
        if any(isinstance(value, int) and abs(value) > MAX_ID for value in values):
            return []  # The database would refuse the number.
        model, sql, params, name = compiled(tuple(map(len, groups)), **shape)
        used = [values[each.position] for each in params if isinstance(each, _Placeholder)]
        if connection.vendor == "postgresql" and keeps_its_session(connection):
            _prepare(name, sql, params)
            call = f"{name}({placeholders(used)})" if used else name
            return _read(model, f"EXECUTE {call}", used)
        given = iter(used)
        filled = [next(given) if isinstance(each, _Placeholder) else each for each in params]
        return _read(model, sql, filled)

    return fetch


def execute(sql: str, *values: Any) -> int:
    """Run a statement that writes, and say how many rows it changed."""
    params = [
        _DATETIME.get_db_prep_value(each, connection) if isinstance(each, datetime) else each
        for each in values
    ]
    with connection.cursor() as cursor:
        cursor.execute(sql, params)
        return int(cursor.rowcount)


def placeholders(values: Collection[Any]) -> str:
    return ", ".join(["%s"] * len(values))


def _read(model: type[Row], sql: str, params: Sequence[Any]) -> list[Row]:
    """As `raw()` does, which spends longer matching columns to fields than on the query."""
    with connection.cursor() as cursor:
        cursor.execute(sql, params)
        rows, names = cursor.fetchall(), tuple(column[0] for column in cursor.description)
    build = _builder(model, names)
    return [build(dict(zip(names, row, strict=True))) for row in rows]


@lru_cache(maxsize=512)
def _builder(model: Any, names: tuple[str, ...]) -> Callable[[dict[str, Any]], Any]:
    fields = [each for each in model._meta.get_fields() if each.concrete and each.column in names]
    attributes = [field.attname for field in fields]
    conversions = [(field.column, convert) for field in fields if (convert := _converter(field))]

    def build(values: dict[str, Any]) -> Any:
        for name, convert in conversions:
            if values[name] is not None:
                values[name] = convert(values[name])
        row = model.from_db(DEFAULT_DB_ALIAS, attributes, [values.pop(f.column) for f in fields])
        vars(row).update(values)
        return row

    return build


def _converter(field: Any) -> Callable[[Any], Any] | None:
    """For the kinds of value that a driver does not give as the model holds them."""
    if hasattr(field, "from_db_value"):
        return lambda value: field.from_db_value(value, None, connection)
    if isinstance(field, DateTimeField):
        return lambda value: _aware(field.to_python(value))
    stored = field.target_field if field.is_relation else field
    return stored.to_python if isinstance(stored, BooleanField | UUIDField) else None


def _aware(moment: datetime) -> datetime:
    """SQLite keeps UTC times without their zone."""
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _param(group: list[_Placeholder]) -> Param:
    return RawSQL(placeholders(group) or "SELECT 0 WHERE 1 = 0", group)


def _padded(ids: Collection[int]) -> list[int]:
    """To a power of two, so that lists of all lengths need few queries."""
    given = list(ids)
    return given + given[-1:] * (2 ** (len(given) - 1).bit_length() - len(given))


def _prepare(name: str, sql: str, params: Sequence[Any]) -> None:
    """The query's constants go into the statement, where its kept plan can use them."""
    with connection.cursor() as cursor:
        known = _prepared.setdefault(cursor.connection, set())
        if name not in known:
            numbers = iter(range(1, len(params) + 1))
            marks = [f"${next(numbers)}" if isinstance(p, _Placeholder) else "%s" for p in params]
            constants = [each for each in params if not isinstance(each, _Placeholder)]
            statement = sql.replace("%%", "%%%%") % tuple(marks)
            cursor.execute(f"PREPARE {name} AS {statement}", constants)
            known.add(name)
