"""The dashboards' tables as CSV: a row for each cell, with codes that no locale changes."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from refmine.formats.sheets.delimited import write_rows
from refmine.metrics.shares import wilson
from refmine.styles import shipped_guesser
from training.apps.dashboards.board import Board, Contender
from training.apps.dashboards.cell_references import Behind
from training.styles.measuring import GROUPS

Row = dict[str, Any]

_MODEL = ("model_id", "model", "architecture")
_F1 = ("f1", "f1_low", "f1_high")
_SCORES = ("references", *_F1, "precision", "recall", "whole", "whole_low", "whole_high")
_FACTS = ("thesis_f1", "references_per_second", "bytes", "parameters", "status", "created_at")


def _scores(scores: Row) -> Row:
    ends = {
        f"{measure}_{end}": value
        for measure, interval in scores["intervals"].items()
        for end, value in zip(("low", "high"), interval, strict=True)
    }
    return scores | ends


def _headline(each: Contender) -> Iterator[Row]:
    yield _scores(each.evaluation.summary) | {
        "references_per_second": each.evaluation.references_per_second,
        "bytes": each.version.size,
        "parameters": each.version.parameters,
        "status": each.version.status,
        "created_at": each.version.created_at.isoformat(timespec="seconds"),
    }


def _groups(facet: str, each: Contender) -> Iterator[Row]:
    for code, scores in sorted(each.evaluation.summary[f"{facet}s"].items()):
        yield _scores(scores) | {facet: code}


def _fields(each: Contender) -> Iterator[Row]:
    for code, scores in sorted(each.evaluation.summary["fields"].items()):
        low, high = scores["interval"]
        yield scores | {"field": code, "f1_low": low, "f1_high": high}


def _noise(each: Contender) -> Iterator[Row]:
    for row in each.evaluation.noise_results.values("level", "references", *_F1):
        yield {**row, "noise": row["level"] / 100}


def _confusion(each: Contender) -> Iterator[Row]:
    for gold, row in sorted(each.evaluation.summary["confusion"].items()):
        for predicted, words in sorted(row.items()):
            yield {"gold": gold, "predicted": predicted, "words": words}


def _calibration(each: Contender) -> Iterator[Row]:
    for row in each.evaluation.summary["calibration"]["bins"]:
        low, high = wilson(row["whole"] * row["references"], row["references"])
        yield row | {"whole_low": low, "whole_high": high}


#: Each table's columns after those that name the model, and one model's rows.
TABLES: dict[str, tuple[tuple[str, ...], Callable[[Contender], Iterator[Row]]]] = {
    "scores": ((*_SCORES, *_FACTS), _headline),
    "styles": (("style", *_SCORES), partial(_groups, "style")),
    "languages": (("language", *_SCORES), partial(_groups, "language")),
    "fields": (("field", "gold", "predicted", "correct", *_F1, "precision", "recall"), _fields),
    "noise": (("noise", "references", *_F1), _noise),
    "confusion": (("gold", "predicted", "words"), _confusion),
    "calibration": (
        ("low", "high", "references", "confidence", "whole", "whole_low", "whole_high"),
        _calibration,
    ),
}


def table_csv(board: Board, name: str) -> bytes:
    columns, rows_of = TABLES[name]
    rows = (_named(each) | row for each in board.shown for row in rows_of(each))
    return _to_csv((*_MODEL, *columns), rows)


def references_csv(behind: Behind) -> bytes:
    columns = ("position", "text", "style", "language", "confidence", "wrong", "gold", "predicted")
    rows = (
        {
            **{name: getattr(gold, name) for name in ("text", "style", "language")},
            **{"position": position, "confidence": predicted.confidence, "wrong": " ".join(wrong)},
            **{
                name: "\n".join(f"{s.label}: {gold.text[s.start : s.end]}" for s in side.spans)
                for name, side in (("gold", gold), ("predicted", predicted))
            },
        }
        for (position, gold, predicted), wrong in behind[:]
    )
    return _to_csv(columns, rows)


def guesser_csv() -> bytes:
    rows = (
        row | row[group] | {"styles": group}
        for row in shipped_guesser().report["conditions"]
        for group in GROUPS
    )
    return _to_csv(("styles", "references", "noise", "lists", "accuracy", "low", "high"), rows)


def _to_csv(columns: tuple[str, ...], rows: Iterable[Row]) -> bytes:
    cells = ([_rounded(row[name]) for name in columns] for row in rows)
    return b"".join(write_rows(chain([list(columns)], cells)))


def _rounded(value: Any) -> Any:
    return round(value, 6) if isinstance(value, float) else value


def _named(each: Contender) -> Row:
    version = each.version
    return dict(
        zip(_MODEL, (version.pk, version.name, str(version.architecture_name)), strict=True)
    )
