"""Run a segmenter over gold references, and time it."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from refmine.metrics.bootstrap import RESAMPLES
from refmine.metrics.records import record_scores
from refmine.metrics.summary import summarise
from refmine.metrics.tally import Tally
from refmine.metrics.values import Gold, value_scores
from refmine.records import Earlier, add_next_record
from refmine.reference import Reference
from refmine.segmenters.protocol import Segmenter

_BATCH_SIZE = 2000


@dataclass(frozen=True, slots=True)
class Evaluation:
    model: str
    #: None for a segmenter that does not say, such as one built from rules.
    parameters: int | None
    tally: Tally
    #: Spent inside the segmenter; loading, reading and scoring are left out.
    seconds: float

    def to_dict(self, *, resamples: int = RESAMPLES) -> dict[str, Any]:
        return {
            "model": self.model,
            "parameters": self.parameters,
            "references_per_second": len(self.tally) / self.seconds if self.seconds else None,
            **summarise(self.tally, resamples=resamples),
        }


def evaluate(
    segmenter: Segmenter,
    gold: Iterable[Reference],
    on_batch: Callable[[list[Reference]], None] = lambda predictions: None,
) -> Evaluation:
    """`on_batch` gets the predictions as they are made, to keep them or to show progress."""
    seconds = 0.0

    def pairs(references: Iterator[Reference]) -> Iterator[tuple[Reference, Reference]]:
        nonlocal seconds
        while batch := list(islice(references, _BATCH_SIZE)):
            start = time.perf_counter()
            predictions = segmenter.segment([reference.text for reference in batch])
            seconds += time.perf_counter() - start
            on_batch(predictions)
            yield from zip(batch, predictions, strict=True)

    tally = Tally.of(pairs(iter(gold)))
    return Evaluation(segmenter.name, getattr(segmenter, "parameters", None), tally, seconds)


def score_values(gold: Sequence[Gold], segmented: Sequence[Reference]) -> dict[str, float | None]:
    """The scores of field values and of whole records, for references in their list's order."""
    earlier = Earlier()
    recorded = [add_next_record(reference, earlier) for reference in segmented]
    pairs = list(zip(gold, recorded, strict=True))
    return value_scores(pairs) | record_scores(pairs)
