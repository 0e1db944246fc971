"""A CSL-JSON item in the shape that the elements read."""

import re
from typing import Any

from citeproc import source

from refmine.reference import CslItem
from refmine.restyling.marks import without_marks

_FIRST_PAGE = re.compile(r"[^-–,&]+")
#: Other names by which styles ask for a variable.
_SYNONYMS = {"event": "event_title", "supplement_number": "supplement"}


def variables_of(item: CslItem) -> Any:
    """Names have a `family`, and may have `given` and `suffix`. The rest are texts and dates."""
    variables = source.Reference("", item["type"])
    for name, value in item.items():
        if isinstance(value, list):
            value = [{part: _text(text) for part, text in each.items()} for each in value]
        elif isinstance(value, dict):
            value = _date(value)
        else:
            value = _text(value)
        if value:
            variables[name.replace("-", "_")] = value
    if first := _FIRST_PAGE.match(variables.get("page", "")):
        variables["page_first"] = first[0].strip()
    for synonym, name in _SYNONYMS.items():
        if name in variables:
            variables.setdefault(synonym, variables[name])
    return variables


def copy_of(variables: Any) -> Any:
    """For one rendering, which takes names out as it prints them in the author's place."""
    copy = source.Reference("", variables["type"])
    copy.update(variables)
    return copy


def _text(value: Any) -> str:
    return without_marks(str(value), "\N{REPLACEMENT CHARACTER}")


def _date(value: dict[str, Any]) -> Any:
    ends = [_day(parts) for parts in value.get("date-parts", ()) if parts]
    if not ends:
        literal = value.get("literal") or value.get("raw")
        return literal and source.LiteralDate(_text(literal))
    date = ends[0]
    date["circa"] = bool(value.get("circa"))
    if len(ends) > 1:
        date["end"] = ends[1]
    elif value.get("season") in (1, 2, 3, 4):
        date["season"] = value["season"]
    return date


def _day(parts: list[Any]) -> Any:
    return source.Date(**dict(zip(("year", "month", "day"), parts, strict=False)))
