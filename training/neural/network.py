"""Every architecture is these parts in this order: features, encoder, BiLSTMs, CRF."""

from flair.nn import LockedDropout, WordDropout
from torch import Tensor, nn

from refmine.segmenters.neural.tags import TAG_COUNT
from training.neural.context import BiLstm, Encoder
from training.neural.crf import CrfLayer
from training.neural.features import CompactFeatures, StackedFeatures
from training.neural.plans import Schedule, Shape


class Context(nn.Module):
    """Word vectors to tag scores."""

    def __init__(self, width: int, shape: Shape, schedule: Schedule, tags_with_ends: int) -> None:
        super().__init__()
        compact = shape.features == "compact"
        self.encoder = shape.encoder and Encoder(width, shape.encoder)
        self.word_dropout = WordDropout(0.0 if compact else schedule.word_dropout)
        self.locked_dropout = LockedDropout(schedule.locked_dropout, batch_first=False)
        self.reprojection = nn.Identity() if compact else nn.Linear(width, width)
        self.lstms = nn.ModuleList()
        for hidden in shape.lstm:
            self.lstms.append(BiLstm(width, hidden))
            width = 2 * hidden
        self.joining = nn.Linear(width, shape.joining) if shape.joining else None
        self.output = nn.Linear(shape.joining or width, tags_with_ends)

    def forward(
        self, vectors: Tensor, punctuation: Tensor, lengths: Tensor | None = None
    ) -> Tensor:
        """(time, batch, width) to (time, batch, tags), without START and STOP."""
        if self.encoder:
            vectors = self.encoder(vectors, punctuation, lengths)
        hidden = self.reprojection(self.locked_dropout(self.word_dropout(vectors)))
        for lstm in self.lstms:
            hidden = self.locked_dropout(lstm(hidden, lengths))
        if self.joining:
            hidden = self.joining(hidden).relu()
        return self.output(hidden)[:, :, :-2]


class Trainable(nn.Module):
    """Gives (time, batch, tags) scores for a `Batch`'s inputs."""

    crf: CrfLayer

    @property
    def trainable_parameters(self) -> int:
        return sum(weights.numel() for weights in self.parameters() if weights.requires_grad)


class Network(Trainable):
    def __init__(
        self, shape: Shape, schedule: Schedule, table_rows: int, tags_with_ends: int = TAG_COUNT + 2
    ) -> None:
        super().__init__()
        self.features = (
            CompactFeatures(shape, table_rows, schedule.word_dropout)
            if shape.features == "compact"
            else StackedFeatures(shape, table_rows)
        )
        self.context = Context(self.features.width, shape, schedule, tags_with_ends)
        self.crf = CrfLayer(tags_with_ends)

    def forward(self, rows: Tensor, places: Tensor, punctuation: Tensor, lengths: Tensor) -> Tensor:
        return self.context(self.features.in_place(rows, places), punctuation, lengths)
