"""Move up the queue the references that a project's helpers read differently from its model."""

from collections import defaultdict
from collections.abc import Sequence
from math import ceil

from django.db.models import F
from django.db.models.functions import Coalesce

from annotation.core.references import queue, spans
from annotation.core.references.models import Entry
from refmine.metrics.tally import Tally
from refmine.reference import Reference
from refmine.segmenters import Segmenter
from refmine.segmenters.automata import AutomatonSegmenter

#: What the queue assumes of labels that came in a file.
_UNKNOWN_CONFIDENCE = 0.5


def dissent(entries: Sequence[Entry], helpers: Sequence[Segmenter]) -> list[int]:
    """For each entry, how many helpers differ from its prediction in some field."""
    predicted = [Reference(entry.text, spans.loaded(entry.predicted)) for entry in entries]
    counts = [0] * len(entries)
    for helper in helpers:
        opinions = _opinions(helper, predicted)
        for index, agrees in enumerate(Tally.of(zip(predicted, opinions, strict=True)).whole):
            counts[index] += not agrees
    return counts


def reorder(entries: Sequence[Entry], counts: Sequence[int]) -> None:
    """Each dissenter halves the confidence that an entry is queued by."""
    by_priority = defaultdict(list)
    for entry, count in zip(entries, counts, strict=True):
        if count:
            confidence = _UNKNOWN_CONFIDENCE if entry.confidence is None else entry.confidence
            # Rounded, so that a batch needs few updates.
            by_priority[ceil(100 * (1 - confidence / 2**count)) / 100].append(entry.pk)
    # Earlier helpers' say is undone. A priority over 1 was not theirs, and stays.
    doubt = 1 - Coalesce(F("confidence"), _UNKNOWN_CONFIDENCE)
    raised = Entry.objects.filter(pk__in=[entry.pk for entry in entries], priority__gt=doubt)
    raised.filter(priority__lte=1).update(priority=doubt)
    for priority, ids in by_priority.items():
        queue.raise_priority(ids, priority)


def _opinions(helper: Segmenter, predicted: Sequence[Reference]) -> list[Reference]:
    if not isinstance(helper, AutomatonSegmenter):
        return helper.segment([each.text for each in predicted])
    # One written for articles knows nothing of books, so where it stops it raises no objection.
    traces = ((each, helper.trace(each.text, 1)) for each in predicted)
    return [each if found.stop else found.readings[0].reference for each, found in traces]
