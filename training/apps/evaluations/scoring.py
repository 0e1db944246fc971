"""Run a version over a test set, as it is and with noise, and store what it made of it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt, storable
from refmine.errors import RefmineError
from refmine.metrics.bootstrap import interval, score
from refmine.metrics.summary import summarise
from refmine.metrics.tally import Tally
from refmine.reference import Reference
from refmine.segmenters import Segmenter
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset
from training.apps.evaluations import pairs
from training.apps.evaluations.models import Evaluation
from training.apps.registry.lineage import unseen_by
from training.apps.registry.loading import segmenter_of
from training.apps.registry.models import Version
from training.corpus.noise import add_noise
from training.corpus.splits import Split
from training.corpus.styles import family

#: In hundredths. Level 0 is the sample undamaged, so that the curve has one set of references.
NOISE_LEVELS = (0, 25, 50, 75, 100)
NOISE_SAMPLE = 500
NO_TEST_SET = gettext_noop("This dataset has no test references.")
LEARNT_FROM_THEM = gettext_noop(
    "It learnt from some of these references. Press “Compare on my references” again."
)

_BATCH_SIZE = 250
_WARM_UP = 8

#: Told how many references have just been segmented. It may raise, to stop the work.
Advance = Callable[[int], None]


def score_test_set(
    attempt: JobAttempt, version: Version, dataset: Dataset, advance: Advance
) -> Evaluation:
    gold = read_references(dataset, Split.TEST) if dataset.is_ready else []
    if not gold:
        raise RefmineError(NO_TEST_SET)
    is_own = dataset.is_all_for_testing and not dataset.is_shipped
    if is_own and len(list(unseen_by([version], gold))) < len(gold):
        raise RefmineError(LEARNT_FROM_THEM)
    predicted, seconds = _predict(segmenter_of(version), gold, advance)
    tally = tally_of(gold, predicted)
    summary = summarise(tally)
    fields = _result(tally, range(len(gold)), gold, predicted)
    fields |= {name: summary[name] for name in ("precision", "recall", "whole", "thesis_f1")}
    fields |= {
        "summary": summary,
        "references_per_second": len(gold) / seconds if seconds else None,
    }
    with attempt.transaction():
        evaluation: Evaluation = Evaluation.objects.get_or_create(
            version=version, dataset=dataset, defaults=fields
        )[0]
    return evaluation


def missing_levels(evaluation: Evaluation) -> list[int]:
    done = set(evaluation.noise_results.values_list("level", flat=True))
    return [level for level in NOISE_LEVELS if level not in done]


def score_noise(attempt: JobAttempt, evaluation: Evaluation, advance: Advance) -> None:
    """Every version gets the same sample with the same damage."""
    size = evaluation.references
    positions = sorted(Random(0).sample(range(size), min(size, NOISE_SAMPLE)))
    sample = [pair.gold for pair in pairs.unpack(evaluation.pairs, positions)]
    for level in missing_levels(evaluation):
        gold = list(add_noise(sample, level / 100))
        predicted, _seconds = _predict(segmenter_of(evaluation.version), gold, advance)
        fields = _result(tally_of(gold, predicted), positions, gold, predicted)
        with attempt.transaction():
            evaluation.noise_results.get_or_create(level=level, defaults=fields)


def family_of(style: str | None) -> str | None:
    """Of a style's name as people type it, such as "ISO 690" or "APA7"."""
    if not style:
        return None
    name = "-".join(style.lower().replace("_", " ").split())
    found = family(name)
    return family(name.rstrip("0123456789")) if found == "other" else found


def _predict(
    segmenter: Segmenter, gold: Sequence[Reference], advance: Advance
) -> tuple[list[Reference], float]:
    texts = [reference.text for reference in gold]
    # A model's first call also pays for setting it up.
    segmenter.segment(texts[:_WARM_UP])
    predicted, seconds = [], 0.0
    for first in range(0, len(texts), _BATCH_SIZE):
        started = time.thread_time()
        some = segmenter.segment(texts[first : first + _BATCH_SIZE])
        seconds += time.thread_time() - started
        predicted += some
        advance(len(some))
    return predicted, seconds


def tally_of(gold: Sequence[Reference], predicted: Sequence[Reference]) -> Tally:
    return Tally.of(zip(map(_grouped, gold), predicted, strict=True))


def _grouped(gold: Reference) -> Reference:
    """With its style's family, and with names that the database takes as keys of the summary."""
    language, kind = (
        storable(name or "") for name in (gold.language, (gold.csl or {}).get("type"))
    )
    return replace(gold, style=family_of(gold.style), language=language, csl={"type": kind})


def _result(
    tally: Tally,
    positions: Sequence[int],
    gold: Sequence[Reference],
    predicted: Sequence[Reference],
) -> dict[str, Any]:
    low, high = interval(tally)
    return {
        "references": len(tally),
        "f1": score(tally),
        "f1_low": low,
        "f1_high": high,
        "counts": tally.to_bytes(),
        "pairs": pairs.pack(map(pairs.Pair, positions, gold, predicted)),
    }
