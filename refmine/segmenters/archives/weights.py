"""Whether a model's trainable weights are whole. The card's checksum does not cover them.

The `safetensors` package is only in the train extra. Its format is eight bytes that give the
length of a JSON header, that header, and then the tensors at the offsets that it states.
"""

import json
from pathlib import Path

from refmine.errors import ModelError
from refmine.segmenters.neural import card

_LENGTH_BYTES = 8
_LONGEST_HEADER = 2**20


def check_weights(folder: Path, source: str) -> None:
    """A model without any passes: it serves, and is not offered for retraining."""
    path = folder / card.WEIGHTS
    if path.is_file() and _stated_size(path) != path.stat().st_size:
        raise ModelError(f"{source}: {card.WEIGHTS} is cut short or damaged")


def _stated_size(path: Path) -> int | None:
    with path.open("rb") as stream:
        length = int.from_bytes(stream.read(_LENGTH_BYTES), "little")
        header = stream.read(min(length, _LONGEST_HEADER))
    try:
        tensors = json.loads(header).items()
        end = max(each["data_offsets"][1] for name, each in tensors if name != "__metadata__")
        return _LENGTH_BYTES + length + int(end)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        return None
