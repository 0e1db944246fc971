"""Fit a network with Flair's trainer."""

import logging
import math
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import flair
import torch
from flair.data import Corpus
from flair.trainers import ModelTrainer
from flair.trainers.plugins import MetricRecord, TrainerPlugin
from flair.trainers.plugins.base import TrainingInterrupt

from refmine.reference import Reference
from training.neural.batches import Group, group_by_length
from training.neural.checkpoints import Checkpoint
from training.neural.plans import Plan
from training.neural.progress import EpochResult, Watcher
from training.neural.rates import SMALLEST_RATE, learning_rate
from training.neural.tagger import Tagger

CHECKPOINT = "checkpoint.safetensors"

Epochs = Callable[[int], Sequence[Reference]]


def fit(
    tagger: Tagger,
    plan: Plan,
    epochs: Epochs,
    validation: Sequence[Reference],
    folder: Path,
    watcher: Watcher,
) -> list[EpochResult]:
    """Train from the checkpoint in `folder`, if any, and keep the best epoch's weights."""
    run = _Run(tagger, plan, epochs, folder / CHECKPOINT, watcher)
    held_out = tagger.encoding.encode(validation)
    groups = group_by_length(held_out, math.ceil(len(held_out) / 128), [0])
    corpus = Corpus(train=run.groups, dev=groups, sample_missing_splits=False)
    logging.getLogger("flair").setLevel(logging.ERROR)
    with _flushing_denormals(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".*GradScaler.*")
        ModelTrainer(tagger, corpus).train_custom(
            folder,
            optimizer=torch.optim.AdamW,
            learning_rate=plan.schedule.learning_rate,
            weight_decay=plan.schedule.weight_decay,
            fused=True,
            max_epochs=plan.schedule.epochs,
            epoch=len(run.checkpoint.history),
            mini_batch_size=1,
            shuffle=False,
            use_amp=plan.schedule.precision == "mixed" and _has_fast_16_bits(),
            embeddings_storage_mode="none",
            # Flair would pickle the model; `_Run` keeps the best weights instead.
            use_final_model_for_eval=True,
            save_final_model=False,
            create_file_logs=False,
            create_loss_file=False,
            plugins=[run],
        )
    if not run.finished:
        raise KeyboardInterrupt  # Flair swallows it.
    tagger.network.load_state_dict(run.checkpoint.best)
    return run.checkpoint.history


@contextmanager
def _flushing_denormals() -> Iterator[None]:
    """They make a step several times slower, but other code in the process may rely on them."""
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)


def _has_fast_16_bits() -> bool:
    return flair.device.type == "cuda" or torch.cpu._is_avx512_bf16_supported()


class _Run(TrainerPlugin):
    """Gives each epoch its data and each step its rate; checkpoints, and tells the watcher."""

    def __init__(
        self, tagger: Tagger, plan: Plan, epochs: Epochs, path: Path, watcher: Watcher
    ) -> None:
        super().__init__()
        self.tagger, self.plan, self.epochs, self.path = tagger, plan, epochs, path
        self.watcher = watcher
        self.checkpoint = Checkpoint.load(path)
        self.steps = math.ceil(len(epochs(1)) / plan.schedule.batch_size)
        self.groups = [Group([])] * self.steps
        self.metrics: dict[str, Any] = {}
        self.started = self.cpu_started = 0.0

    @property
    def finished(self) -> bool:
        annealed = self.plan.schedule.patience is not None and self._rate(0) < SMALLEST_RATE
        return annealed or len(self.checkpoint.history) >= self.plan.schedule.epochs

    def _rate(self, progress: float) -> float:
        scores = [result.f1 for result in self.checkpoint.history]
        return learning_rate(self.plan.schedule, progress, scores)

    @TrainerPlugin.hook
    def after_setup(self, **_: Any) -> None:
        if self.checkpoint.history:
            self.tagger.network.load_state_dict(self.checkpoint.latest)
            self.checkpoint.restore_moments(self.trainer.optimizer)

    @TrainerPlugin.hook
    def before_training_epoch(self, epoch: int, **_: Any) -> None:
        if self.finished:
            raise TrainingInterrupt("the learning rate has annealed")
        self.started, self.cpu_started = time.monotonic(), time.process_time()
        # Seeding each epoch makes a resumed run equal an unbroken one.
        torch.manual_seed(self.plan.seed * 1000 + epoch)
        examples = self.tagger.encoding.encode(self.epochs(epoch))
        self.groups[:] = group_by_length(examples, self.steps, [self.plan.seed, epoch])

    @TrainerPlugin.hook
    def before_training_batch(self, epoch: int, batch_no: int, **_: Any) -> None:
        progress = (epoch - 1 + (batch_no + 0.5) / self.steps) / self.plan.schedule.epochs
        for group in self.trainer.optimizer.param_groups:
            group["lr"] = self._rate(progress)

    @TrainerPlugin.hook
    def after_training_batch(self, epoch: int, batch_no: int, **_: Any) -> None:
        done = (epoch - 1) * self.steps + batch_no + 1
        self.watcher.step(done, self.steps * self.plan.schedule.epochs)

    @TrainerPlugin.hook
    def metric_recorded(self, record: MetricRecord) -> None:
        self.metrics[record.joined_name] = record.value

    @TrainerPlugin.hook
    def after_evaluation(
        self, epoch: int, validation_scores: tuple[float, float], **_: Any
    ) -> None:
        f1, loss = validation_scores
        times = time.monotonic() - self.started, time.process_time() - self.cpu_started
        result = EpochResult(epoch, float(self.metrics["train/loss"]), loss, f1, *times)
        checkpoint = self.checkpoint
        checkpoint.latest = self.tagger.network.state_dict()
        if all(f1 >= earlier.f1 for earlier in checkpoint.history):
            checkpoint.best = {name: tensor.clone() for name, tensor in checkpoint.latest.items()}
        checkpoint.history.append(result)
        checkpoint.keep_moments(self.trainer.optimizer)
        checkpoint.save(self.path)
        self.watcher.epoch(result)
