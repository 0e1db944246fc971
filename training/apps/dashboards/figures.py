"""What each dashboard that compares models shows, as the context of its template."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from annotation.base.charts import Plot, Point, Series, line_chart, scatter_chart
from annotation.base.charts.axes import number
from refmine.metrics.counting import FIELDS
from training.apps.dashboards.answers import answers
from training.apps.dashboards.board import Board, Contender
from training.apps.dashboards.cells import Cell
from training.apps.dashboards.names import group_name
from training.apps.dashboards.published import beside_published
from training.apps.evaluations.models import NoiseResult
from training.apps.evaluations.scoring import NOISE_LEVELS

Context = dict[str, Any]

#: An uploaded corpus may state any number of languages. The CSV has them all.
_MOST_GROUPS = 30
_MOST_VERSIONS = 40


def overview(board: Board) -> Context:
    return {
        "answers": answers(board),
        "rows": [_headline(each) for each in board.shown],
        "published": beside_published(board),
        "speed": _against(
            board,
            _("Accuracy against speed"),
            _("References a second (logarithmic)"),
            lambda each: each.evaluation.references_per_second or 0,
        ),
        "size": _against(
            board,
            _("Accuracy against size"),
            _("Megabytes (logarithmic)"),
            lambda each: each.version.size / 2**20,
        ),
    }


def by_group(board: Board, facet: str) -> Context:
    """A row for each style, language or field, with a cell for each model."""
    rows: dict[str, list[Cell | None]] = {}
    for column, each in enumerate(board.shown):
        for code, scores in each.evaluation.summary[f"{facet}s"].items():
            cell = Cell.of(scores, each.url(**{facet: code}))
            rows.setdefault(code, [None] * len(board.shown))[column] = cell
    groups = [_group(board, group_name(facet, code), cells, code) for code, cells in rows.items()]
    if facet == "field":
        groups.sort(key=lambda group: FIELDS.index(group["code"]))
    else:
        groups.sort(key=lambda group: (-group["count"], group["code"]))
    return {"groups": groups[:_MOST_GROUPS], "left_out": max(0, len(groups) - _MOST_GROUPS)}


def noise(board: Board) -> Context:
    results = NoiseResult.objects.filter(evaluation__in=[each.evaluation for each in board.shown])
    found = {(result.evaluation_id, result.level): result for result in results}

    def cell(each: Contender, level: int) -> Cell | None:
        result = found.get((each.evaluation.pk, level))
        if result is None:
            return None
        url = each.url(noise=level)
        return Cell(result.f1, result.f1_low, result.f1_high, result.references, url)

    rows = {level: [cell(each, level) for each in board.shown] for level in NOISE_LEVELS}
    series = [
        Series(
            each.name,
            [_point(n / 100, each.name, one) for n, row in rows.items() if (one := row[column])],
            each.key,
        )
        for column, each in enumerate(board.shown)
    ]
    title = _("Accuracy against noise")
    return {
        "chart": line_chart(title, series, x_title=_("Noise level"), y_title="F1", x_range=(0, 1)),
        "groups": [_group(board, number(n / 100, 2), row) for n, row in rows.items() if any(row)],
    }


def versions(board: Board) -> Context:
    scores = {each.version.pk: each.evaluation.f1 for each in board.everyone}
    rows = [_headline(each) for each in board.everyone]
    for row in rows:
        if (parent := row["model"].version.parent_id) in scores:
            gain = round(row["f1"].value - scores[parent], 3)
            row |= {"parent": parent, "gain": ("−" if gain < 0 else "+") + number(abs(gain), 3)}
    drawn = rows[-_MOST_VERSIONS:]
    series = [
        Series(name, [_point(x, row["model"].name, row[key], name) for x, row in enumerate(drawn)])
        for name, key in (("F1", "f1"), (_("Wholly right"), "whole"))
    ]
    names = [f"#{row['model'].version.pk}" for row in drawn]
    title = _("Scores over versions")
    chart = line_chart(title, series, x_title=_("Version"), y_title=_("Score"), x_names=names)
    return {"chart": chart, "rows": rows[::-1]}


def _headline(each: Contender) -> Context:
    summary = each.evaluation.summary
    return {"model": each} | {key: Cell.of(summary, each.url(), key) for key in ("f1", "whole")}


def _group(board: Board, name: str, cells: list[Cell | None], code: str = "") -> Context:
    present = [cell for cell in cells if cell]
    best = max(cell.value for cell in present)
    has_best = any(cell.value < best for cell in present)
    return {
        "code": code,
        "name": name,
        "count": present[0].count,
        "is_small": present[0].is_small,
        "cells": [
            {"model": each, "cell": cell, "is_best": has_best and cell and cell.value == best}
            for each, cell in zip(board.shown, cells, strict=True)
        ],
    }


def _against(board: Board, title: str, x_title: str, x_of: Callable[[Contender], float]) -> Plot:
    series = [
        Series(each.name, [_point(x_of(each), each.name, _headline(each)["f1"])], each.key)
        for each in board.shown
    ]
    return scatter_chart(title, series, x_title=x_title, y_title="F1")


def _point(x: float, name: str, cell: Cell, measure: str = "F1") -> Point:
    note = f"{name}: {measure} {cell.text} ({cell.interval}), n = {number(cell.count, 0)}"
    return Point(x, cell.value, cell.low, cell.high, cell.url, note)
