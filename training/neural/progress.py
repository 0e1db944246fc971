"""What a training run tells whoever watches it. Imports no torch."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EpochResult:
    epoch: int
    loss: float
    validation_loss: float
    #: Over validation spans that match exactly.
    f1: float
    seconds: float
    #: Of all the process's threads, so other work on the machine does not count.
    cpu_seconds: float = 0.0


class Watcher:
    """Override what you need. An exception raised here stops the run; its checkpoint stays."""

    def stage(self, name: str) -> None:
        """A part of the run begins: preparing, training, exporting."""

    def step(self, done: int, total: int) -> None:
        """A batch is finished. A resumed run starts above zero."""

    def epoch(self, result: EpochResult) -> None:
        """An epoch is finished, and its checkpoint written."""
