import math

import pytest
from django.template.loader import render_to_string
from hypothesis import given
from hypothesis import strategies as st

from annotation.base.charts import Point, Series, line_chart, scatter_chart
from annotation.base.charts.axes import Axis


@pytest.mark.parametrize(
    ("axis", "ticks"),
    [
        (lambda: Axis.linear([0.912, 0.968]), "0.91 0.92 0.93 0.94 0.95 0.96 0.97"),
        (lambda: Axis.linear([1, 3], whole=True), "1 2 3"),
        (lambda: Axis.linear([0, 0]), "0.0 0.2 0.4 0.6 0.8 1.0"),
        (lambda: Axis.logarithmic([0.3, 4]), "0.2 0.5 1 2 5"),
        (lambda: Axis.logarithmic([30, 4000]), "10 100 1,000 10,000"),
    ],
)
def test_ticks_are_round(axis, ticks):
    assert " ".join(tick.text for tick in axis().ticks) == ticks


@given(st.lists(st.floats(-1e9, 1e9), min_size=1))
def test_an_axis_holds_its_values_with_few_ticks(values):
    axis = Axis.linear(values)
    slack = (axis.high - axis.low) * 1e-6
    assert axis.low - slack <= min(values) and max(values) <= axis.high + slack
    assert 2 <= len(axis.ticks) <= 9


def test_a_line_skips_what_is_not_finite_and_names_stay_text():
    points = [Point(0, 0), Point(1, math.nan), Point(2, 1)]
    chart = line_chart(
        "Loss", [Series("<b>", points), Series("None", [])], x_title="x", y_title="y"
    )
    drawn = render_to_string("charts/plot.html", {"chart": chart})
    assert 'points="0.00,100.00 100.00,0.00"' in drawn
    assert "<b>" not in drawn and "style=" not in drawn


def test_a_logarithmic_chart_leaves_out_what_it_cannot_place():
    series = [Series("a", [Point(0, 1)]), Series("b", [Point(10, 1)])]
    assert [each["name"] for each in scatter_chart("", series, x_title="", y_title="").series] == [
        "b"
    ]
