"""From a query's raw rows to what its queryset would give."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import query as querysets

Reader = Callable[[Sequence[Any]], Any]


def row_reader(queryset: Any, compiler: Any) -> Reader:
    """`compiler` has compiled the queryset. Threads share the result."""
    columns = [column[0] for column in compiler.select[: compiler.col_count]]
    conversions = [
        (place, converter, column)
        for place, (converters, column) in compiler.get_converters(columns).items()
        for converter in converters
    ]
    # The converters only read its time zone, so it need not be this thread's.
    database, finish = compiler.connection, _finisher(queryset, compiler)

    def read(raw: Sequence[Any]) -> Any:
        row = list(raw)
        for place, converter, column in conversions:
            row[place] = converter(row[place], column, database)
        return finish(row)

    return read


def _finisher(queryset: Any, compiler: Any) -> Reader:
    match queryset._iterable_class:
        case querysets.ModelIterable:
            return _model_reader(compiler)
        case querysets.ValuesIterable:
            return lambda row: dict(zip(queryset.query.selected, row, strict=True))
        case querysets.ValuesListIterable:
            return tuple
        case querysets.FlatValuesListIterable:
            return itemgetter(0)
    raise TypeError("A prepared query cannot give named tuples.")


def _model_reader(compiler: Any) -> Reader:
    model, places = compiler.klass_info["model"], compiler.klass_info["select_fields"]
    own = slice(places[0], places[-1] + 1)
    names = [column[0].target.attname for column in compiler.select[own]]
    # The stubs describe a later Django.
    related = querysets.get_related_populators(  # type: ignore[call-arg]
        compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS
    )

    def read(row: Sequence[Any]) -> Any:
        instance = model.from_db(DEFAULT_DB_ALIAS, names, row[own])
        for relation in related:
            relation.populate(row, instance)
        for name, place in compiler.annotation_col_map.items():
            setattr(instance, name, row[place])
        return instance

    return read
