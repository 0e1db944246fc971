"""Line and scatter charts.

Positions are percentages, so a chart fills any width while its text keeps its size. They are
strings, so that no locale gives them a decimal comma.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.functional import Promise

from annotation.base.charts.axes import Axis, number

Text = str | Promise

#: A series is told by its shape as well as by its colour. Seven shapes and ten colours pair
#: differently each time round.
_SHAPES = (
    "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "M-4.5-4.5h9v9h-9z",
    "M0-6 6 4.5H-6z",
    "M0-6.5 6.5 0 0 6.5-6.5 0z",
    "M0 6 6-4.5H-6z",
    "M-2-6h4v4h4v4H2v4h-4V2h-4v-4h4z",
    "M6 0-4.5 6V-6z",
)
_COLOURS = 10
#: A longer line is drawn without a mark at each point.
_MOST_MARKS = 40


class Point(NamedTuple):
    x: float
    y: float
    #: The ends of an interval around `y`.
    low: float | None = None
    high: float | None = None
    url: str = ""
    #: Shown on hover and read aloud, in place of the bare numbers.
    note: str = ""


class Series(NamedTuple):
    name: Text
    points: Sequence[Point]
    #: Picks the colour and shape, where they must be the same from one chart to the next.
    key: int | None = None


class Look(NamedTuple):
    colour: int
    shape: str


@dataclass(frozen=True)
class Plot:
    """What charts/plot.html draws."""

    title: Text
    x_title: Text
    y_title: Text
    x_ticks: list[tuple[str, str]]
    y_ticks: list[tuple[str, str]]
    series: list[dict[str, Any]]
    diagonal: bool


def look(key: int) -> Look:
    return Look(key % _COLOURS, _SHAPES[key % len(_SHAPES)])


def line_chart(
    title: Text,
    series: Sequence[Series],
    *,
    x_title: Text,
    y_title: Text,
    x_range: tuple[float, float] | None = None,
    y_range: tuple[float, float] | None = None,
    whole_x: bool = False,
    x_names: Sequence[str] | None = None,
    diagonal: bool = False,
) -> Plot:
    """Points that are not finite are left out. With `x_names`, x is an index into them."""
    series = _finite(series)
    values = x_range or [point.x for each in series for point in each.points]
    x = Axis.linear(values, whole=whole_x) if x_names is None else Axis.named(x_names)
    y = Axis.linear(y_range or _heights(series))
    return Plot(title, x_title, y_title, *_drawn(series, x, y), diagonal)


def scatter_chart(title: Text, series: Sequence[Series], *, x_title: Text, y_title: Text) -> Plot:
    """One point a series, on a logarithmic x axis: points at or below zero are left out."""
    series = [each for each in _finite(series) if each.points and each.points[0].x > 0]
    x = Axis.logarithmic([each.points[0].x for each in series])
    return Plot(title, x_title, y_title, *_drawn(series, x, Axis.linear(_heights(series))), False)


def _finite(series: Sequence[Series]) -> list[Series]:
    return [
        each._replace(points=[p for p in each.points if math.isfinite(p.x) and math.isfinite(p.y)])
        for each in series
    ]


def _heights(series: Sequence[Series]) -> list[float]:
    points = [point for each in series for point in each.points]
    return [y for point in points for y in (point.y, point.low, point.high) if y is not None]


def _drawn(
    series: Sequence[Series], x: Axis, y: Axis
) -> tuple[list[tuple[str, str]], list[tuple[str, str]], list[dict[str, Any]]]:
    def across(value: float) -> str:
        return f"{x.percent(value):.2f}"

    def down(value: float | None) -> str:
        return "" if value is None else f"{100 - y.percent(value):.2f}"

    def mark(name: Text, point: Point) -> dict[str, str]:
        note = point.note or f"{name}: {number(point.y, -4)} ({number(point.x, -2)})"
        ends = {"low": down(point.low), "high": down(point.high)}
        return {"x": across(point.x), "y": down(point.y), "url": point.url, "note": note, **ends}

    drawn = [
        {
            "name": name,
            "look": look(index if key is None else key),
            "line": " ".join(f"{across(point.x)},{down(point.y)}" for point in points),
            "marks": [
                mark(name, p) for p in (points[-1:] if len(points) > _MOST_MARKS else points)
            ],
        }
        for index, (name, points, key) in enumerate(series)
    ]
    return (
        [(across(tick.value), tick.text) for tick in x.ticks],
        [(down(tick.value), tick.text) for tick in y.ticks],
        drawn,
    )
