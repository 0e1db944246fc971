"""What to train and how: the architectures and their presets. Imports no torch."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from refmine.errors import RefmineError
from refmine.segmenters.neural.vocabulary import Kind

Preset = Literal["cpu", "paper"]


@dataclass(frozen=True, kw_only=True)
class EncoderShape:
    """One Transformer layer. With a `window`, attention is limited as in the thesis's eq. 3.48."""

    width: int
    feed_forward: int
    heads: int
    window: int | None = None


@dataclass(frozen=True, kw_only=True)
class Shape:
    features: Kind
    #: The most subwords or words to learn from the corpus, and the width of their vectors.
    vocabulary_size: int
    vector_width: int
    characters: int = 275
    character_width: int = 25
    encoder: EncoderShape | None = None
    #: Units in each direction, for each BiLSTM layer.
    lstm: tuple[int, ...] = ()
    #: Units of a last layer, which weighs what lies left of a word against what lies right of it.
    joining: int = 0


@dataclass(frozen=True, kw_only=True)
class Schedule:
    epochs: int
    batch_size: int
    learning_rate: float
    #: Halve the rate after this many epochs without progress; None warms up, then decays linearly.
    patience: int | None = None
    word_dropout: float = 0.05
    locked_dropout: float = 0.5
    weight_decay: float = 0.01
    #: "mixed" uses 16-bit products on CUDA and on processors that have bfloat16.
    precision: Literal["mixed", "full"] = "mixed"


@dataclass(frozen=True, kw_only=True)
class Plan:
    name: str
    architecture: str
    shape: Shape
    schedule: Schedule
    seed: int = 1
    #: Published vectors: "multi" or a BPEmb `.model` file; a word2vec file. Else the corpus's own.
    bpemb: str | None = None
    word2vec: str | None = None
    #: For the architecture of that name: an encoder's name on Hugging Face, or its folder.
    pretrained: str | None = None


#: The thesis's seven (Cuéllar Hidalgo 2024, §3.6), the shipped model's, and its next step.
ARCHITECTURES = {
    "crf": "CRF",
    "bilstm": "BiLSTM",
    "word2vec-bilstm": "Word2Vec + BiLSTM",
    "transformer": "Transformer",
    "sliding-window": "Sliding Window",
    "transformer-bilstm": "Transformer + BiLSTM",
    "sliding-window-bilstm": "Sliding Window + BiLSTM",
    "compact": "Compact BiLSTM",
    "pretrained": "Pretrained encoder",
}
SMALL_ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
THESIS_ARCHITECTURES = tuple(ARCHITECTURES)[:7]
PRESETS: tuple[Preset, ...] = ("cpu", "paper")

# The thesis gives neither the number of heads nor the window's size.
_WINDOW = 3
_THESIS_SHAPES = {
    "paper": Shape(
        features="subwords",
        vocabulary_size=100_000,
        vector_width=300,
        encoder=EncoderShape(width=256, feed_forward=512, heads=8),
        lstm=(256,),
    ),
    "cpu": Shape(
        features="subwords",
        vocabulary_size=8_000,
        vector_width=48,
        character_width=16,
        encoder=EncoderShape(width=64, feed_forward=128, heads=4),
        lstm=(64,),
    ),
}
_THESIS_SCHEDULES = {
    "paper": Schedule(epochs=150, batch_size=1024, learning_rate=0.003, patience=2),
    # Half of a narrow vector is too much to drop, and a short run needs many small steps.
    "cpu": Schedule(epochs=5, batch_size=32, learning_rate=0.006, locked_dropout=0.2),
}
_COMPACT_SHAPE = Shape(features="compact", vocabulary_size=24_000, vector_width=96, lstm=(128,))
_COMPACT_SCHEDULE = Schedule(
    epochs=8, batch_size=32, learning_rate=0.006, word_dropout=0.15, locked_dropout=0.15
)
# The sizes are filled in from the encoder, when it is loaded.
_PRETRAINED_SHAPE = Shape(features="pretrained", vocabulary_size=1, vector_width=1)
_PRETRAINED_SCHEDULE = Schedule(epochs=3, batch_size=16, learning_rate=0.00015)
FINE_TUNING = replace(_COMPACT_SCHEDULE, epochs=12, batch_size=32, learning_rate=0.003)


def make_plan(architecture: str, preset: str = "cpu", *, name: str = "", seed: int = 1) -> Plan:
    if architecture not in ARCHITECTURES:
        choices = ", ".join(ARCHITECTURES)
        raise RefmineError(f"there is no architecture {architecture!r}; choose from {choices}")
    if preset not in PRESETS:
        raise RefmineError(f"there is no preset {preset!r}; choose from {', '.join(PRESETS)}")
    if architecture == "compact":
        shape, schedule = _COMPACT_SHAPE, _COMPACT_SCHEDULE
    elif architecture == "pretrained":
        shape, schedule = _PRETRAINED_SHAPE, _PRETRAINED_SCHEDULE
    else:
        shape = _thesis_shape(architecture, _THESIS_SHAPES[preset])
        schedule = _THESIS_SCHEDULES[preset]
    name = name or architecture
    return Plan(name=name, architecture=architecture, shape=shape, schedule=schedule, seed=seed)


def _thesis_shape(architecture: str, shape: Shape) -> Shape:
    """Take from the largest architecture the parts that this one's name lacks."""
    if "bilstm" not in architecture:
        shape = replace(shape, lstm=())
    if architecture.startswith("word2vec"):
        shape = replace(shape, features="words", vocabulary_size=200_000)
    if architecture.startswith("sliding-window") and shape.encoder:
        return replace(shape, encoder=replace(shape.encoder, window=_WINDOW))
    return shape if architecture.startswith("transformer") else replace(shape, encoder=None)


def shape_from_json(stored: dict[str, Any]) -> Shape:
    encoder = stored.get("encoder")
    parts: dict[str, Any] = {
        "encoder": encoder and EncoderShape(**encoder),
        "lstm": tuple(stored["lstm"]),
    }
    return Shape(**(stored | parts))
