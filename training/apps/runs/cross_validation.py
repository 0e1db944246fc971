"""A verdict on a retraining whose test split is too small to give one. Imports torch.

The works are dealt into parts. Each part is read by a model that is retrained as the candidate was,
but without that part. These models learn less than the candidate did, so the verdict is cautious.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from annotation.base.jobs.attempts import JobAttempt
from refmine.records.work_keys import without_titles_in, work_of
from refmine.reference import Reference
from refmine.segmenters import load_segmenter
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset
from training.apps.evaluations.scoring import tally_of
from training.apps.registry import verdicts
from training.apps.registry.lineage import unseen_by
from training.apps.registry.models import Version
from training.corpus.splits import Split
from training.neural import retraining, runs
from training.neural.plans import Plan
from training.neural.progress import Watcher


def references_to_judge(dataset: Dataset, parent: Version) -> list[Reference]:
    """None where the test split is enough, or where all that the parent has not learnt is not."""
    if dataset.test_count >= verdicts.ENOUGH_REFERENCES:
        return []
    every = (each for side in Split for each in read_references(dataset, side))
    unseen = list(unseen_by([parent], every))
    return unseen if len(unseen) >= verdicts.ENOUGH_REFERENCES else []


def cross_validate(
    attempt: JobAttempt,
    plan: Plan,
    parent: Path,
    dataset: Dataset,
    judged: Sequence[Reference],
    workspace: Path,
) -> dict[str, Any] | None:
    """What a `Comparison` keeps as its result. None if some part would leave nothing to learn."""
    train, validation = (read_references(dataset, side) for side in (Split.TRAIN, Split.VALIDATION))
    parts, read = _dealt(judged), []
    for number, part in enumerate(parts):
        taught, checked = (_without(each, part) for each in (train, validation))
        if not taught:
            return None
        data = retraining.retraining_data(parent, taught, checked, seed=plan.seed)
        watcher = _PartWatcher(attempt.progress, number, len(parts))
        with TemporaryDirectory(dir=workspace) as scratch:
            out, work = Path(scratch, "model"), Path(scratch, "work")
            runs.train(plan, data, out, workspace=work, parent=parent, watcher=watcher)
            read += load_segmenter(out).segment([each.text for each in part])
    gold = [each for part in parts for each in part]
    before = load_segmenter(parent).segment([each.text for each in gold])
    return verdicts.judge(tally_of(gold, read), tally_of(gold, before)) | {"parts": len(parts)}


def _dealt(references: Sequence[Reference]) -> list[list[Reference]]:
    works = sorted({work_of(each) for each in references})
    parts: dict[int, list[Reference]] = {}
    places = {work: position % verdicts.PARTS for position, work in enumerate(works)}
    for each in references:
        parts.setdefault(places[work_of(each)], []).append(each)
    return list(parts.values())


def _without(references: Sequence[Reference], part: Sequence[Reference]) -> list[Reference]:
    works = {work_of(each) for each in part}
    return [each for each in without_titles_in(references, part) if work_of(each) not in works]


class _PartWatcher(Watcher):
    def __init__(self, progress: Callable[[int, int], None], number: int, parts: int) -> None:
        self._progress, self._number, self._parts = progress, number, parts

    def step(self, done: int, total: int) -> None:
        self._progress(100 * self._number + 100 * done // total, 100 * self._parts)
