"""Fitting a network to sequences whose right answers are only partly known."""

import time
from collections.abc import Iterator, Sequence
from random import Random

import numpy as np
import torch
from torch import Tensor

from refmine.documents.lists.finder.tokens import Numbers
from training.finder.blocks import Truth
from training.finder.examples import Example
from training.finder.network import Network
from training.neural.progress import EpochResult, Watcher

_WINDOW = 240
_BATCH_ROWS = 2_000
_RATE = 0.006
_HASH_DROPOUT = 0.12

#: An example's number, and a stretch of its rows.
Window = tuple[int, slice]


def fit(
    network: Network,
    examples: Sequence[Example],
    validation: Sequence[Example],
    *,
    epochs: int,
    rng: Random,
    watcher: Watcher,
) -> EpochResult:
    """The last epoch's result."""
    optimiser = torch.optim.AdamW(network.parameters(), _RATE, weight_decay=0.05, fused=True)
    losses = [np.zeros(len(example.truths), np.float32) for example in examples]
    for epoch in range(epochs):
        started, total = time.process_time(), 0.0
        batches = _batches(list(_windows(examples, losses, rng)), rng)
        for step, batch in enumerate(batches):
            done = (epoch + step / len(batches)) / epochs
            optimiser.param_groups[0]["lr"] = _RATE * min(0.05 + done * 30, 1.02 - done)
            hashes, measures, truths = _tensors([examples[n] for n, _ in batch], batch)
            hashes *= torch.rand(hashes.shape) > _HASH_DROPOUT
            loss = _losses(network(hashes, measures), truths)
            optimiser.zero_grad()
            (loss.sum() / _BATCH_ROWS).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
            optimiser.step()
            for (number, rows), row in zip(batch, loss.detach().numpy(), strict=True):
                losses[number][rows] = row[: rows.stop - rows.start]
            total += loss.mean().item() / len(batches)
            watcher.step(int(done * 1000), 1000)
        seconds = time.process_time() - started
        watcher.epoch(result := EpochResult(epoch + 1, total, *score(network, validation), seconds))
    return result


def score(network: Network, examples: Sequence[Example]) -> tuple[float, float]:
    """The mean loss, and F1 over the rows that are part of a reference, or that start one."""
    loss, rows, right, found, true = 0.0, 0, 0, 0, 0
    for example in examples:
        hashes, measures, truths = _tensors([example], [(0, slice(0, len(example.truths)))])
        with torch.no_grad():
            logits = network(hashes, measures)
        loss, rows = loss + _losses(logits, truths).sum().item(), rows + truths.numel()
        answers = 1 << logits.argmax(dim=2)
        right += int((answers & truths & Truth.LISTED.value).count_nonzero())
        found += int((answers & Truth.LISTED.value).count_nonzero())
        true += int((truths & Truth.LISTED.value).count_nonzero())
    return loss / max(rows, 1), 2 * right / max(found + true, 1)


def _losses(logits: Tensor, truths: Tensor) -> Tensor:
    """For each row, the negative log of the summed chances of its right answers."""
    is_wrong = (truths[..., None] >> torch.arange(logits.shape[-1])) & 1 == 0
    return logits.logsumexp(dim=2) - logits.masked_fill(is_wrong, -1e4).logsumexp(dim=2)


def _windows(examples: Sequence[Example], losses: list[Numbers], rng: Random) -> Iterator[Window]:
    """Most of a long document is plain prose, which is read again only where it was got wrong."""
    for number, example in enumerate(examples):
        size = len(example.truths)
        if size <= 1.5 * _WINDOW:
            yield number, slice(0, size)
            continue
        for start in range(-rng.randrange(_WINDOW), size, _WINDOW):
            start = min(max(start, 0), size - _WINDOW)
            rows = slice(start, start + _WINDOW)
            is_listed = (example.truths[rows] & Truth.LISTED).any()
            if is_listed or rng.random() < 0.2 + losses[number][rows].sum():
                yield number, rows


def _batches(windows: list[Window], rng: Random) -> list[list[Window]]:
    """Windows of like length go together, so that little is padding."""
    windows.sort(key=lambda window: (window[1].stop - window[1].start) * rng.uniform(1, 1.1))
    batches: list[list[Window]] = [[]]
    for window in windows:
        if len(batches[-1]) * (window[1].stop - window[1].start + 8) > _BATCH_ROWS:
            batches.append([])
        batches[-1].append(window)
    rng.shuffle(batches)
    return batches


def _tensors(examples: list[Example], batch: list[Window]) -> tuple[Tensor, Tensor, Tensor]:
    shape = len(batch), max(rows.stop - rows.start for _, rows in batch)
    hashes = np.zeros((*shape, examples[0].hashes.shape[1]), np.int64)
    measures = np.zeros((*shape, examples[0].measures.shape[1]), np.float32)
    truths = np.full(shape, Truth.UNKNOWN, np.int64)
    for index, (example, (_, rows)) in enumerate(zip(examples, batch, strict=True)):
        for padded, values in zip((hashes, measures, truths), example, strict=True):
            padded[index, : rows.stop - rows.start] = values[rows]
    return torch.from_numpy(hashes), torch.from_numpy(measures), torch.from_numpy(truths)
