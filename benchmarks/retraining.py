"""How many errors are left after so many corrections? Gold labels play the annotator.

    retraining.py GENERAL.jsonl UNFAMILIAR.jsonl...

Half of each unfamiliar set is corrected, least certain first as in the editor's queue, and wrong
fields are counted in the other half. The gold files are any that `refmine evaluate` reads. Every
model made here is thrown away.
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import NamedTuple

import torch

from refmine.metrics.values import FIELDS, Gold, value_scores, values_of, wrong_fields
from refmine.reference import Label, Reference, Span
from refmine.segmenters import SHIPPED_MODEL, Segmenter, load_segmenter
from training.corpus.gold import load_gold
from training.corpus.splits import Split, split
from training.neural import runs
from training.neural.retraining import retraining_data, retraining_plan

#: Numbers of corrections. The whole half comes last.
BUDGETS = (25, 50, 100)


class Outcome(NamedTuple):
    errors: int
    f1: float
    #: The share of references with a wrong field.
    wrong: float


def corrected(gold: Gold) -> Reference:
    """An unknown word may take any label that is not placed, so an empty span rules a label out."""
    lacking = [name for name in FIELDS if name not in (*gold.fields, *gold.unjudged)]
    absent = tuple(Span(Label(name), 0, 0) for name in lacking)
    return replace(gold.reference, spans=gold.reference.spans + absent)


def retrain(corrections: list[Gold]) -> Segmenter:
    """As the Retrain button does it: the validation and test works are not taught."""
    sides = split(map(corrected, corrections))
    data = retraining_data(SHIPPED_MODEL, sides[Split.TRAIN], sides[Split.VALIDATION])
    plan = retraining_plan(runs.fine_tuning_plan(SHIPPED_MODEL, name="retrained"))
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "model")
        runs.train(plan, data, out, workspace=Path(scratch, "work"), parent=SHIPPED_MODEL)
        return load_segmenter(out)


def read(segmenter: Segmenter, gold: list[Gold]) -> list[tuple[Gold, Reference]]:
    return list(zip(gold, segmenter.segment([each.reference.text for each in gold]), strict=True))


def judge(segmenter: Segmenter, gold: list[Gold]) -> Outcome:
    pairs = read(segmenter, gold)
    errors = [len(wrong_fields(truth, values_of(found))) for truth, found in pairs]
    f1 = value_scores(pairs)["value_f1"] or 0.0
    return Outcome(sum(errors), f1, sum(map(bool, errors)) / len(errors))


def read_gold(path: str) -> list[Gold]:
    return list(load_gold([Path(path)], print))


def curve(path: str, general: list[Gold]) -> list[str]:
    gold = read_gold(path)
    shuffled, half = Random(1).sample(gold, len(gold)), len(gold) // 2
    by_doubt = sorted(read(load_segmenter(), shuffled[:half]), key=lambda pair: pair[1].confidence)
    pool, held_out = [each for each, _reading in by_doubt], shuffled[half:]
    before = judge(load_segmenter(), held_out)
    points = [str(judge(retrain(pool[:n]), held_out).errors) if n < half else "" for n in BUDGETS]
    started = time.process_time()
    model = retrain(pool)
    seconds = time.process_time() - started
    after = judge(model, held_out).errors
    loss = judge(model, general).f1 - judge(load_segmenter(), general).f1
    return [
        *(Path(path).stem, f"{before.wrong:.0%}", str(before.errors), *points, f"{after} ({half})"),
        *(f"{1 - after / before.errors:.0%}", f"{loss:+.4f}", f"{seconds:.0f}"),
    ]


def main(general: str, *unfamiliar: str) -> None:
    torch.set_num_threads(1)
    head = ["Set", "References with an error", "0", *map(str, BUDGETS), "The whole half"]
    head += ["Errors removed", "General F1", "CPU s"]
    print(f"| {' | '.join(head)} |\n|---|{'---:|' * (len(head) - 1)}")
    everyday = read_gold(general)
    for path in unfamiliar:
        print(f"| {' | '.join(curve(path, everyday))} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
