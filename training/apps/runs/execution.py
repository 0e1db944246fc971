"""One attempt at a run. Only a worker imports this, for it imports torch."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

import flair
import torch
from django.conf import settings
from django.utils.translation import gettext as _

from annotation.base.files.services import fetch
from annotation.base.jobs.attempts import JobAttempt
from refmine.errors import RefmineError
from refmine.records.work_keys import without_titles_in
from refmine.reference import Reference
from training.apps.datasets.contents import read_references
from training.apps.registry.loading import folder_of
from training.apps.runs import log, outcomes
from training.apps.runs.cross_validation import cross_validate, references_to_judge
from training.apps.runs.models import Stage, TrainingRun
from training.apps.runs.reporting import RunWatcher
from training.corpus.splits import Split
from training.neural import retraining, runs
from training.neural.data import TrainingData
from training.neural.fitting import CHECKPOINT
from training.neural.plans import Plan, make_plan


def execute(attempt: JobAttempt, training: TrainingRun) -> None:
    torch.set_num_threads(settings.TRAINING_THREADS)
    with (
        _workspace(attempt, training) as workspace,
        folder_of(training.parent) if training.parent else nullcontext() as parent,
    ):
        watcher = RunWatcher(attempt, training, workspace / CHECKPOINT)
        log.note(training, "started", device=flair.device.type.upper())
        watcher.stage(Stage.PREPARING)
        data = _data(training, parent)
        _resume(training, workspace)
        watcher.save("is_validated", "history")
        out = workspace / "finished"
        plan = _plan(training, parent)
        runs.train(plan, data, out, workspace=workspace, parent=parent, watcher=watcher)
        if not training.is_validated:
            retraining.keep_calibration(out, parent)
        verdict = None
        if parent and training.parent and training.approvals is not None:
            dataset = training.datasets.get()
            if judged := references_to_judge(dataset, training.parent):
                watcher.stage(Stage.CHECKING)
                verdict = cross_validate(attempt, plan, parent, dataset, judged, workspace)
        outcomes.finish(attempt, training, out, verdict)


@contextmanager
def _workspace(attempt: JobAttempt, training: TrainingRun) -> Iterator[Path]:
    """On the data folder's disk, since the system's temporary one is often small or in memory."""
    scratch = Path(settings.DATA_DIR, "scratch")
    for abandoned in scratch.glob(f"run-{training.pk}-*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    folder = scratch / f"run-{training.pk}-{attempt.job.attempt}"
    try:
        folder.mkdir(parents=True)
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _data(training: TrainingRun, parent: Path | None) -> TrainingData:
    datasets = list(training.datasets.order_by("pk"))
    sides: dict[Split, list[Reference]] = {
        side: [each for dataset in datasets for each in read_references(dataset, side)]
        for side in Split
    }
    # Two sources may name one work differently, and so put its title on both sides.
    train = list(without_titles_in(sides[Split.TRAIN], sides[Split.TEST]))
    if not train:
        raise RefmineError(
            _("All these references are kept for validation and testing. Add a few more.")
        )
    validation = sides[Split.VALIDATION]
    training.is_validated = len(validation) >= retraining.ENOUGH_TO_VALIDATE
    counts = {"train": len(train), "validation": len(validation), "test": len(sides[Split.TEST])}
    log.note(training, "data", **counts)
    sources = [{"name": f"Dataset {dataset.digest[:12]}"} for dataset in datasets]
    if parent:
        return retraining.retraining_data(
            parent, train, validation, sources=sources, seed=training.seed
        )
    checked = retraining.to_validate_on(train, validation)
    return TrainingData(epoch=lambda number: train, validation=checked, sources=sources)


def _plan(training: TrainingRun, parent: Path | None) -> Plan:
    name, epochs, seed = training.name, training.epochs, training.seed
    if parent:
        plan = runs.fine_tuning_plan(parent, name=name, epochs=epochs, seed=seed)
        return retraining.retraining_plan(plan)
    plan = make_plan(training.architecture, training.preset, name=name, seed=seed)
    schedule = replace(plan.schedule, epochs=epochs)
    return replace(plan, schedule=schedule, pretrained=training.encoder or None)


def _resume(training: TrainingRun, workspace: Path) -> None:
    """A checkpoint that is gone, as from a restored backup, only costs starting again."""
    try:
        if training.checkpoint:
            fetch(str(training.checkpoint.name), workspace / CHECKPOINT)
            log.note(training, "resumed", epoch=len(training.history))
    except FileNotFoundError:
        training.history = []
