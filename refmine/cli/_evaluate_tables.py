"""An evaluation's scores as tables for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

_MEASURES = {
    "precision": "Precision",
    "recall": "Recall",
    "f1": "F1 over fields",
    "whole": "Whole references right",
    "thesis_f1": "Thesis F1 (counts punctuation, so it flatters)",
    "value_f1": "F1 over the values of eight fields",
    "records_right": "Records that need no correction",
    "records_sure": "Records with a confidence of 0.9 or more",
    "records_right_if_sure": "Of those, records that need no correction",
}
_MOST_GROUPS = 30
_MOST_CONFUSIONS = 12

Scores = dict[str, Any]


def print_tables(scores: Scores) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    console.print(_opening(scores), soft_wrap=True)
    for table in _tables(scores):
        console.print(table)


def _opening(scores: Scores) -> str:
    model = [scores["model"]]
    if scores["parameters"]:
        model.append(f"{scores['parameters']:,} parameters")
    if scores["references_per_second"]:
        model.append(f"{scores['references_per_second']:,.0f} references a second")
    counts = [f"{scores['references']:,} scored"]
    if scores["left_out"]:
        counts.append(f"{scores['left_out']:,} left out by title")
    if scores["problems"]:
        counts.append(f"{scores['problems']:,} problems reported")
    return f"Model: {', '.join(model)}\nReferences: {', '.join(counts)}"


def _tables(scores: Scores) -> Iterator[Table]:
    intervals = scores.get("intervals", {})
    yield _table(
        ("Measure", "Score", "95% interval"),
        ((title, scores[name], intervals.get(name)) for name, title in _MEASURES.items()),
    )
    thesis = {name: row["f1"] for name, row in scores["thesis_fields"].items()}
    columns = ("gold", "predicted", "precision", "recall", "f1", "interval")
    yield _table(
        ("Field", "Gold", "Found", "Precision", "Recall", "F1", "Interval", "Thesis"),
        (
            (name, *map(row.get, columns), thesis.get(name))
            for name, row in scores["fields"].items()
        ),
    )
    for facet in ("style", "language", "type"):
        if list(scores[f"{facet}s"]) != ["unstated"]:
            yield _groups(facet, scores[f"{facet}s"])
    confusions = [
        (gold, predicted, words)
        for gold, row in scores["confusion"].items()
        for predicted, words in row.items()
        if predicted != gold
    ]
    if confusions:
        confusions.sort(key=lambda cell: -cell[2])
        yield _table(("Gold", "Read as", "Words"), confusions[:_MOST_CONFUSIONS])


def _groups(facet: str, groups: dict[str, Scores]) -> Table:
    rows = [
        (
            name,
            g["references"],
            g["f1"],
            g.get("intervals", {}).get("f1"),
            g["whole"],
            g["thesis_f1"],
        )
        for name, g in sorted(groups.items(), key=lambda item: -item[1]["references"])
    ]
    headers = (facet.title(), "References", "F1", "95% interval", "Whole", "Thesis F1")
    table = _table(headers, rows[:_MOST_GROUPS])
    if len(rows) > _MOST_GROUPS:
        table.caption = f"and {len(rows) - _MOST_GROUPS:,} more in --format json"
    return table


def _table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for number, header in enumerate(headers):
        table.add_column(header, justify="right" if number else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_cell, row))
    return table


def _cell(value: Any) -> str:
    match value:
        case float():
            return f"{value:.4f}"
        case int():
            return f"{value:,}"
        case (low, high):
            return f"{low:.3f}–{high:.3f}"
    return "".join(filter(str.isprintable, value or ""))
