"""Confidence against the share of records that are wholly right: reliability.py GOLD..."""

import sys
from itertools import pairwise
from pathlib import Path
from statistics import mean

import refmine
from refmine.metrics.records import SURE, wrong_parts
from training.corpus.gold import load_gold

EDGES = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 1.0001)


def main(*paths: str) -> None:
    outcomes = []
    for path in paths:
        gold = list(load_gold([Path(path)], print))
        for truth, found in zip(gold, refmine.parse(g.reference.text for g in gold), strict=True):
            outcomes.append((found.confidence or 0.0, not wrong_parts(truth, found.csl or {})))
    print("| Confidence | References | Mean confidence | Wholly right |\n|---|---|---|---|")
    gap = 0.0
    for low, high in pairwise(EDGES):
        if inside := [outcome for outcome in outcomes if low <= outcome[0] < high]:
            said, right = map(mean, zip(*inside, strict=True))
            gap += abs(said - right) * len(inside) / len(outcomes)
            print(f"| {low:.2f} to {high:.2f} | {len(inside):,} | {said:.3f} | {right:.3f} |")
    print(f"\nExpected calibration error: {gap:.3f}")
    if sure := [is_right for confidence, is_right in outcomes if confidence >= SURE]:
        print(
            f"{len(sure) / len(outcomes):.3f} reach {SURE}, and {mean(sure):.3f} of those are right"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
