"""A pretrained transformer encoder (Devlin et al. 2019), fine-tuned under the same CRF."""

from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.utils.rnn import pad_sequence
from transformers import AutoModel, AutoTokenizer
from transformers.utils import logging

from refmine.errors import ModelError, worded
from refmine.segmenters.neural.pieces import POSITIONS, windows
from refmine.segmenters.neural.tags import TAG_COUNT
from refmine.segmenters.neural.vocabulary import SHAPE_BUCKETS, Vocabulary
from training.neural.crf import CrfLayer
from training.neural.network import Trainable

#: The new layers share the encoder's small learning rate, so their weights count this many times.
_OUTPUT_PACE = 8
_CRF_PACE = 60
_SHAPE_PACE = 30


class PieceFeatures(nn.Module):
    """The encoder's own table, frozen, and a learnt shape that tells of spaces and capitals."""

    def __init__(self, table: Tensor) -> None:
        super().__init__()
        self.width = table.shape[1]
        self.table = nn.Embedding.from_pretrained(table.detach().half())
        self.shapes = nn.Embedding(SHAPE_BUCKETS + 1, self.width, padding_idx=0)
        nn.init.zeros_(self.shapes.weight)
        self.pace = _SHAPE_PACE * float(table.detach().std())

    def forward(self, rows: Tensor) -> Tensor:
        """(..., 2) to (..., width)."""
        return self.table(rows[..., 0]).float() + self.pace * self.shapes(rows[..., 1])


class PieceContext(nn.Module):
    def __init__(self, encoder: Any, width: int) -> None:
        super().__init__()
        self.encoder = encoder
        self.output = nn.Linear(width, TAG_COUNT)
        nn.init.zeros_(self.output.weight)

    def forward(self, vectors: Tensor, real: Tensor | None = None) -> Tensor:
        """(pieces, batch, width) to (pieces, batch, tags). `real` is False on padding."""
        mask = None if real is None else real.T
        found = self.encoder(inputs_embeds=vectors.transpose(0, 1), attention_mask=mask)
        return _OUTPUT_PACE * self.output(found.last_hidden_state).transpose(0, 1)


class PretrainedNetwork(Trainable):
    def __init__(self, encoder: Any, ends: tuple[int, int]) -> None:
        super().__init__()
        self.ends = ends
        self.features = PieceFeatures(encoder.get_input_embeddings().weight)
        encoder.set_input_embeddings(nn.Embedding(1, self.features.width))
        self.context = PieceContext(encoder, encoder.config.hidden_size)
        self.crf = CrfLayer(TAG_COUNT + 2, pace=_CRF_PACE)

    def forward(self, rows: Tensor, places: Tensor, punctuation: Tensor, lengths: Tensor) -> Tensor:
        """As `Network` does: (time, batch) indexes into `rows`, to (time, batch, tags)."""
        words, sizes = rows[places.T].cpu().numpy(), lengths.tolist()
        parts = [
            window
            for own, size in zip(words, sizes, strict=True)
            for window in windows(own[:size], self.ends)
        ]
        pieces = pad_sequence([torch.from_numpy(part.pieces) for part in parts]).to(rows.device)
        real = torch.arange(len(pieces))[:, None] < torch.tensor([len(p.pieces) for p in parts])
        scores = self.context(self.features(pieces), real.to(rows.device))
        firsts = np.concatenate([p.firsts * len(parts) + column for column, p in enumerate(parts)])
        by_word = scores.flatten(0, 1)[torch.from_numpy(firsts).to(rows.device)]
        return pad_sequence(list(by_word.split(sizes)))


def load_pretrained(name: str) -> tuple[PretrainedNetwork, Vocabulary]:
    """From a folder, or else from Hugging Face. No code of its own is run, and none unpickled."""
    logging.set_verbosity_error()
    source = str(Path(name).expanduser()) if name.startswith("~") else name
    try:
        tokenizer = AutoTokenizer.from_pretrained(source, trust_remote_code=False)
        encoder = AutoModel.from_pretrained(
            source, trust_remote_code=False, use_safetensors=True, attn_implementation="eager"
        )
    except Exception as error:  # transformers and the hub's client share no narrower base.
        raise ModelError(
            worded(
                "the encoder %(name)s cannot be loaded: %(reason)s",
                name=name,
                reason=str(error).partition("\n")[0],
            )
        ) from None
    config = encoder.config
    is_encoder = not config.is_encoder_decoder and len(tokenizer("")["input_ids"]) == 2
    is_roomy = getattr(config, "max_position_embeddings", POSITIONS) >= POSITIONS
    if not (is_encoder and is_roomy and tokenizer.is_fast):
        raise ModelError(
            worded("%(name)s is not an encoder like BERT that reads 512 pieces at once", name=name)
        )
    vocabulary = Vocabulary("pretrained", tokenizer.backend_tokenizer.to_str().encode())
    return PretrainedNetwork(encoder.float(), vocabulary.ends), vocabulary
