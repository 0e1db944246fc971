"""Retraining on an unfamiliar source, with its gold labels playing the annotator.

    retraining.py UNFAMILIAR.jsonl GENERAL.jsonl

The gold files are any that `refmine evaluate` reads. Every model made here is thrown away.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import mean
from typing import NamedTuple

from refmine.metrics.values import FIELDS, Gold, value_scores, values_of, wrong_fields
from refmine.reference import Label, Reference, Span
from refmine.segmenters import SHIPPED_MODEL, Segmenter, load_segmenter
from training.corpus.gold import load_gold
from training.corpus.splits import Split, split
from training.neural.retraining import retraining_data, retraining_plan

BUDGETS = (40, 80)
RANDOM_ORDERS = 3


class Outcome(NamedTuple):
    errors: int
    f1: float


def corrected(gold: Gold) -> Reference:
    """An unknown word may take any label that is not placed, so an empty span rules a label out."""
    lacking = [name for name in FIELDS if name not in (*gold.fields, *gold.unjudged)]
    absent = tuple(Span(Label(name), 0, 0) for name in lacking)
    return replace(gold.reference, spans=gold.reference.spans + absent)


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


def judge(segmenter: Segmenter, gold: list[Gold]) -> Outcome:
    pairs = list(zip(gold, segmenter.segment([each.reference.text for each in gold]), strict=True))
    errors = sum(len(wrong_fields(truth, values_of(found))) for truth, found in pairs)
    return Outcome(errors, value_scores(pairs)["value_f1"] or 0.0)


def read_gold(path: str) -> list[Gold]:
    return list(load_gold([Path(path)], print))


def halves(gold: list[Gold]) -> tuple[list[Gold], list[Gold]]:
    shuffled = Random(1).sample(gold, len(gold))
    return shuffled[: len(gold) // 2], shuffled[len(gold) // 2 :]


def compare_orders(pool: list[Gold], errors_after: Callable[[list[Gold]], int]) -> None:
    readings = load_segmenter().segment([gold.reference.text for gold in pool])
    doubt = {reading.text: reading.confidence or 0.0 for reading in readings}
    by_doubt = sorted(pool, key=lambda gold: doubt[gold.reference.text])
    for budget in BUDGETS:
        drawn = [errors_after(Random(n).sample(pool, budget)) for n in range(RANDOM_ORDERS)]
        print(
            f"errors after {budget} corrections: {errors_after(by_doubt[:budget])} least certain "
            f"first, {mean(drawn):.0f} in random order (the mean of {drawn})",
            flush=True,
        )


def main(unfamiliar: str, general: str) -> bool:
    everyday = read_gold(general)
    pool, held_out = halves(read_gold(unfamiliar))
    started = time.process_time()
    model = retrain(pool)
    seconds = time.process_time() - started
    before, after = (judge(each, held_out) for each in (load_segmenter(), model))
    knew, knows = (judge(each, everyday).f1 for each in (load_segmenter(), model))
    removed = 1 - after.errors / before.errors
    print(f"{load_segmenter().name}, retrained on {len(pool)} corrections")
    print(f"CPU time on one core, with importing torch: {seconds:.0f} s (target: under 120)")
    print(
        f"field errors on the other {len(held_out)}: {before.errors} -> {after.errors}, "
        f"{removed:.0%} removed (target: 20%); F1 {before.f1:.3f} -> {after.f1:.3f}"
    )
    print(f"general F1: {knew:.4f} -> {knows:.4f} (target: lose at most 0.005)", flush=True)
    # So few errors make one halving noisy. The settings were tuned on `pool`, so it is no target.
    was, left = (judge(each, pool).errors for each in (load_segmenter(), retrain(held_out)))
    print(f"with the halves swapped: {was} -> {left}, {1 - left / was:.0%} removed", flush=True)
    compare_orders(pool, lambda some: judge(retrain(some), held_out).errors)
    return seconds < 120 and removed >= 0.2 and knew - knows <= 0.005


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(0 if main(*sys.argv[1:]) else "A target was missed.")
