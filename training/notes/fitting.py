"""The tagger's network, its training and its export."""

import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from random import Random

import torch
from onnxruntime.quantization import QuantType, quantize_dynamic
from torch import Tensor, nn
from torch.nn.utils.rnn import pad_sequence

from refmine.documents.notes import tagger
from refmine.tokens import split_words
from training.notes.examples import Example
from training.notes.recipe import Recipe, Supply

_WIDTH = 48
_WORDS_A_BATCH = 1500
_PEAK_RATE = 0.008
# Words are hidden this often, so that a citation is known by its build in any language.
_WORD_DROPOUT = 0.12
_PADDING = -100


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.vectors = nn.Embedding(tagger.ROWS, _WIDTH, padding_idx=0)
        self.context = nn.LSTM(_WIDTH, _WIDTH, num_layers=2, bidirectional=True)
        self.output = nn.Linear(2 * _WIDTH, 3)
        with torch.no_grad():
            self.vectors.weight *= 0.1

    def forward(self, rows: Tensor) -> Tensor:
        """From (words, notes, features) to log-probabilities of (words, notes, tags)."""
        states, _ = self.context(self.vectors(rows).sum(2))
        scores: Tensor = self.output(states)
        return scores.log_softmax(-1)


def train(recipe: Recipe, supply: Supply, out: Path, tell: Callable[[str], object]) -> None:
    torch.manual_seed(recipe.seed)
    network = Network()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05, fused=True)
    for epoch in range(recipe.epochs):
        batches = list(_batches(supply.epoch(epoch)))
        Random(epoch).shuffle(batches)
        total = 0.0
        for step, (rows, tags) in enumerate(batches):
            done = (epoch + (step + 1) / len(batches)) / recipe.epochs
            optimiser.param_groups[0]["lr"] = _PEAK_RATE * min(30 * done, 1.01 - done)
            rows[..., 1:] *= torch.rand(*tags.shape, 1) > _WORD_DROPOUT
            scores = network(rows).flatten(0, 1)
            loss = nn.functional.nll_loss(scores, tags.flatten(), ignore_index=_PADDING)
            optimiser.zero_grad()
            loss.backward()
            nn.utils.clip_grad_norm_(network.context.parameters(), 1.0)
            optimiser.step()
            total += loss.item()
        tell(f"epoch {epoch + 1}: loss {total / max(len(batches), 1):.4f}")
    out.mkdir(parents=True)
    _export(network, out / tagger.NETWORK)
    f1 = exact_f1(tagger.Tagger(out), supply.held_out) if supply.held_out else None
    (out / "README.md").write_text(_card(recipe, len(supply.held_out), f1), encoding="utf-8")


def exact_f1(model: tagger.Tagger, notes: Sequence[Example]) -> float:
    """Over citations whose first and last letter or figure are both right."""
    right = total = 0
    for text, citations in notes:
        true, found = (
            {"".join(filter(str.isalnum, text[start:end])) for start, end in stretches}
            for stretches in (citations, model.stretches(text))
        )
        right, total = right + 2 * len(true & found), total + len(true) + len(found)
    return right / max(total, 1)


def _batches(notes: Sequence[Example]) -> Iterator[tuple[Tensor, Tensor]]:
    """Notes of like length go together, so that there is next to no padding."""
    encoded = sorted(map(_encoded, notes), key=lambda pair: -len(pair[1]))
    start = 0
    while start < len(encoded):
        end = start + max(_WORDS_A_BATCH // len(encoded[start][1]), 1)
        rows, tags = map(list, zip(*encoded[start:end], strict=True))
        yield pad_sequence(rows), pad_sequence(tags, padding_value=_PADDING)
        start = end


def _encoded(note: Example) -> tuple[Tensor, Tensor]:
    words = split_words(note.text)
    ends = list(accumulate(map(len, words)))
    tags = [tagger.OUTSIDE] * len(words)
    for start, end in note.citations:
        inside = [index for index, word_end in enumerate(ends) if start < word_end <= end]
        for index in inside:
            tags[index] = tagger.BEGINS if index == inside[0] else tagger.CONTINUES
    return torch.from_numpy(tagger.encode(words)), torch.tensor(tags)


def _export(network: Network, path: Path) -> None:
    rows = torch.from_numpy(tagger.encode(["See", " Paz", "."]))[:, None]
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        # The tracing exporter is deprecated, but only it writes an LSTM of any length.
        warnings.simplefilter("ignore")
        exact = Path(scratch, "exact.onnx")
        torch.onnx.export(
            network.eval(),
            (rows,),
            exact,
            dynamo=False,
            input_names=["rows"],
            dynamic_axes={"rows": {0: "words"}},
        )
        quantize_dynamic(exact, path, op_types_to_quantize=["Gather"], weight_type=QuantType.QUInt8)


def _card(recipe: Recipe, held_out: int, f1: float | None) -> str:
    measure = f"On {held_out:,} real notes that were held out, its F1 over whole citations is "
    return "\n".join(
        [
            "# The tagger of notes\n",
            "A two-layer BiLSTM that marks where citations begin and end in the text of a note.",
            f"It learnt for {recipe.epochs} epochs, each of {recipe.real:,} real notes and "
            f"{recipe.written:,} made by a model-written grammar.",
            "" if f1 is None else f"{measure}{f1:.3f}.\n",
            "| Source | Credit | Licence |\n|---|---|---|",
            *(f"| `{each.path}` | {each.credit} | {each.licence} |" for each in recipe.sources),
            "",
        ]
    )
