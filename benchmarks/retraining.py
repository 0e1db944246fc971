"""Retraining on an unfamiliar source, with its gold labels playing the annotator.

    retraining.py SCORER UNFAMILIAR.jsonl GENERAL.jsonl

The gold files hold `text`, the values of eight `fields` and a list of those `unjudged`. SCORER is
the script that defines `score(gold, predictions)` for them. Every model made here is thrown away.
"""

import json
import runpy
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from random import Random
from statistics import mean
from typing import Any, NamedTuple

from refmine.conventions import normalise
from refmine.conventions.alignment import Aligner, unexplained
from refmine.reference import Label, Reference, Span
from refmine.segmenters import SHIPPED_MODEL, Segmenter, load_segmenter
from training.corpus.splits import Split, split
from training.neural.retraining import retraining_data, retraining_plan

Gold = dict[str, Any]
Scorer = Callable[[list[Gold], list[dict[str, Any]]], dict[str, Any]]

FIELDS = tuple(Label)[:8]
BUDGETS = (40, 80)
RANDOM_ORDERS = 3


class Outcome(NamedTuple):
    errors: int
    f1: float


def corrected(gold: Gold) -> Reference:
    """The judged values where they stand. Other words are unknown, never taught as no field."""
    text, aligner = gold["text"], Aligner(gold["text"])
    judged = {k: v for k, v in gold["fields"].items() if k not in gold.get("unjudged", ())}
    # The longest first, so that a year is not found inside a title.
    for label, value in sorted(judged.items(), key=lambda field: -len(field[1])):
        aligner.place(Label(label), value)
    spans = normalise(text, aligner.spans)
    # An unknown word may take any label that is not placed, so an empty span rules a label out.
    lacking = [label for label in FIELDS if label not in (*judged, *gold.get("unjudged", ()))]
    absent = tuple(Span(label, 0, 0) for label in lacking)
    return Reference(text, spans + absent, unknown=unexplained(text, spans))


def retrain(corrections: list[Gold]) -> Segmenter:
    """As the Retrain button does it: the validation and test works are not taught."""
    import torch

    from training.neural import runs

    torch.set_num_threads(1)
    sides = split(map(corrected, corrections))
    data = retraining_data(SHIPPED_MODEL, sides[Split.TRAIN], sides[Split.VALIDATION])
    plan = retraining_plan(runs.fine_tuning_plan(SHIPPED_MODEL, name="retrained"))
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "model")
        runs.train(plan, data, out, workspace=Path(scratch, "work"), parent=SHIPPED_MODEL)
        return load_segmenter(out)


def judge(score: Scorer, segmenter: Segmenter, gold: list[Gold]) -> Outcome:
    found = [each.to_dict() | {"csl": {}} for each in segmenter.segment([g["text"] for g in gold])]
    alone = (score([truth], [reading]) for truth, reading in zip(gold, found, strict=True))
    errors = sum(scores[field] == 0 for scores in alone for field in FIELDS)
    return Outcome(errors, score(gold, found)["f1"])


def read_gold(path: str) -> list[Gold]:
    with Path(path).open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines if line.strip()]


def halves(gold: list[Gold]) -> tuple[list[Gold], list[Gold]]:
    shuffled = Random(1).sample(gold, len(gold))
    return shuffled[: len(gold) // 2], shuffled[len(gold) // 2 :]


def compare_orders(pool: list[Gold], errors_after: Callable[[list[Gold]], int]) -> None:
    readings = load_segmenter().segment([gold["text"] for gold in pool])
    doubt = {reading.text: reading.confidence or 0.0 for reading in readings}
    by_doubt = sorted(pool, key=lambda gold: doubt[gold["text"]])
    for budget in BUDGETS:
        drawn = [errors_after(Random(n).sample(pool, budget)) for n in range(RANDOM_ORDERS)]
        print(
            f"errors after {budget} corrections: {errors_after(by_doubt[:budget])} least certain "
            f"first, {mean(drawn):.0f} in random order (the mean of {drawn})",
            flush=True,
        )


def main(scorer: str, unfamiliar: str, general: str) -> bool:
    score, everyday = runpy.run_path(scorer)["score"], read_gold(general)
    pool, held_out = halves(read_gold(unfamiliar))
    started = time.process_time()
    model = retrain(pool)
    seconds = time.process_time() - started
    before, after = (judge(score, each, held_out) for each in (load_segmenter(), model))
    knew, knows = (judge(score, each, everyday).f1 for each in (load_segmenter(), model))
    removed = 1 - after.errors / before.errors
    print(f"{load_segmenter().name}, retrained on {len(pool)} corrections")
    print(f"CPU time on one core, with importing torch: {seconds:.0f} s (target: under 120)")
    print(
        f"field errors on the other {len(held_out)}: {before.errors} -> {after.errors}, "
        f"{removed:.0%} removed (target: 20%); F1 {before.f1:.3f} -> {after.f1:.3f}"
    )
    print(f"general F1: {knew:.4f} -> {knows:.4f} (target: lose at most 0.005)", flush=True)
    # So few errors make one halving noisy. The settings were tuned on `pool`, so it is no target.
    was, left = (judge(score, each, pool).errors for each in (load_segmenter(), retrain(held_out)))
    print(f"with the halves swapped: {was} -> {left}, {1 - left / was:.0%} removed", flush=True)
    compare_orders(pool, lambda some: judge(score, retrain(some), held_out).errors)
    return seconds < 120 and removed >= 0.2 and knew - knows <= 0.005


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    sys.exit(0 if main(*sys.argv[1:]) else "A target was missed.")
