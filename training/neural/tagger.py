"""The network as a Flair model, fed arrays instead of Sentences."""

from collections.abc import Iterable
from typing import Any

import flair
import numpy as np
import torch
from flair.training_utils import Result
from torch import Tensor

from refmine.segmenters.neural.crf import Integers, Packing
from refmine.segmenters.neural.tags import OUTSIDE, find_runs
from training.neural.batches import UNKNOWN, Batch, Encoding, Group
from training.neural.network import Trainable


class Tagger(flair.nn.Model):
    def __init__(self, network: Trainable, encoding: Encoding) -> None:
        super().__init__()
        self.network = network
        self.encoding = encoding
        self.to(flair.device)

    @property
    def label_type(self) -> str:
        return "field"

    def forward_loss(self, data_points: list[Group]) -> tuple[Tensor, int]:
        (group,) = data_points
        batch = self.encoding.batch(group.examples, flair.device)
        loss = self.network.crf.loss(self.network(*batch.inputs()), batch.allowed, batch.lengths)
        return loss / len(group.examples), 1

    @torch.no_grad()
    def evaluate(self, data_points: Iterable[Group], **_: Any) -> Result:
        """The mean loss, and F1 over spans that match exactly.

        This runs after every epoch, on batches that hold tags and no text. `refmine.metrics`
        would need each reference rebuilt and tokenised again; the published scores come from it.
        """
        loss, references, counts = 0.0, 0, np.zeros(2)
        for group in data_points:
            batch = self.encoding.batch(group.examples, flair.device)
            emissions = self.network(*batch.inputs())
            loss += self.network.crf.loss(emissions, batch.allowed, batch.lengths).item()
            references += len(group.examples)
            counts += self._matched_and_all_spans(batch, emissions)
        f1 = float(counts[0] / max(counts[1], 1))
        return Result(f1, f"F1 {f1:.4f}", scores={"loss": loss / references})

    def _matched_and_all_spans(self, batch: Batch, emissions: Tensor) -> tuple[int, int]:
        real = torch.arange(len(emissions), device=emissions.device) < batch.lengths[:, None]
        packing = Packing(batch.lengths.cpu().numpy())
        gold = batch.tags.T[real].cpu().numpy()
        scores = emissions.transpose(0, 1)[real].float().cpu().numpy()
        predicted = self.network.crf.decoder().viterbi(scores, packing)
        predicted[gold == UNKNOWN] = UNKNOWN
        wanted, found = _spans(gold, packing), _spans(predicted, packing)
        return 2 * len(wanted & found), len(wanted) + len(found)


def _spans(tags: Integers, packing: Packing) -> set[tuple[int, int, int]]:
    runs = find_runs(tags, packing)
    spans = zip(runs.tags.tolist(), runs.firsts.tolist(), runs.lasts.tolist(), strict=True)
    return {span for span in spans if span[0] > OUTSIDE}
