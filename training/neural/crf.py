"""The CRF's parameters and loss."""

import torch
from torch import Tensor, nn

from refmine.segmenters.neural.crf import Crf


class CrfLayer(nn.Module):
    """Transitions as Flair holds them: [to, from], the last two tags being START and STOP."""

    def __init__(self, tags_with_ends: int, pace: float = 1) -> None:
        super().__init__()
        self.pace = pace
        self.transitions = nn.Parameter(torch.zeros(tags_with_ends, tags_with_ends))

    def loss(self, emissions: Tensor, allowed: Tensor, lengths: Tensor) -> Tensor:
        """Summed negative log-likelihood of the paths that keep to the `allowed` tags.

        Both tensors are (time, batch, tags). With one tag allowed a token, this is the usual loss.
        """
        with torch.autocast(emissions.device.type, enabled=False):
            emissions = emissions.float()
            both = torch.cat([emissions, emissions.masked_fill(~allowed, -1e4)], 1)
            every, gold = self._log_totals(both, lengths.repeat(2)).chunk(2)
            return (every - gold).sum()

    def decoder(self) -> Crf:
        return Crf(*(part.detach().cpu().double().numpy() for part in self._parts()))

    def _parts(self) -> tuple[Tensor, Tensor, Tensor]:
        scores = self.pace * self.transitions
        return scores[:-2, -2], scores[:-2, :-2].T, scores[-1, :-2]

    def _log_totals(self, emissions: Tensor, lengths: Tensor) -> Tensor:
        """The forward algorithm on rescaled probabilities: a product a step, not a logsumexp."""
        start, moves, end = (part.exp() for part in self._parts())
        peaks = emissions.detach().amax(2, keepdim=True)
        # The floor keeps denormal numbers, which are very slow, out of the products.
        weights = (emissions - peaks).clamp(min=-40).exp().unbind(0)
        forwards, scales = [start * weights[0]], [torch.ones_like(peaks[0])]
        for weight in weights[1:]:
            # Any scale cancels out, so it needs no gradient.
            scales.append(forwards[-1].detach().sum(1, keepdim=True))
            forwards.append((forwards[-1] @ moves) * (weight / scales[-1]))
        taken_out = (peaks + torch.stack(scales).log())[..., 0].cumsum(0)
        last = (lengths - 1, torch.arange(len(lengths), device=lengths.device))
        return (torch.stack(forwards)[last] @ end).log() + taken_out[last]
