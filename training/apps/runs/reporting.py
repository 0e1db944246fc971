"""Carry a run's progress and checkpoints to where pages and other workers can see them."""

import time
from dataclasses import asdict
from pathlib import Path

from annotation.base.files.services import discard, stored
from annotation.base.jobs.attempts import JobAttempt
from training.apps.runs import log
from training.apps.runs.models import TrainingRun
from training.neural.progress import EpochResult, Watcher

_ESTIMATE_SECONDS = 2


class RunWatcher(Watcher):
    def __init__(self, attempt: JobAttempt, training: TrainingRun, checkpoint: Path) -> None:
        self._run, self._training, self._checkpoint = attempt, training, checkpoint
        #: The time and the number of this attempt's first step.
        self._first: tuple[float, int] | None = None
        self._next_estimate = 0.0

    def save(self, *fields: str) -> None:
        with self._run.transaction():
            self._training.save(update_fields=["log", *fields])

    def stage(self, name: str) -> None:
        self._training.stage, self._training.seconds_left = name, None
        self.save("stage", "seconds_left")

    def step(self, done: int, total: int) -> None:
        self._run.progress(done, total)
        now = time.monotonic()
        if self._first is None:
            self._first, self._next_estimate = (now, done), now + _ESTIMATE_SECONDS
        elif now >= self._next_estimate:
            pace = (now - self._first[0]) / (done - self._first[1])
            self._training.seconds_left = round(pace * (total - done))
            self.save("seconds_left")
            self._next_estimate = now + _ESTIMATE_SECONDS

    def epoch(self, result: EpochResult) -> None:
        training, earlier = self._training, self._training.checkpoint.name
        training.history.append(asdict(result))
        log.note(training, "epoch", **asdict(result))
        with self._checkpoint.open("rb") as stream, stored(stream, "checkpoints") as name:
            training.checkpoint = name
            self.save("history", "checkpoint")
        discard(earlier)
