"""A model folder's layout, and `model.json`, the card that describes it."""

import json
from pathlib import Path
from typing import Any

from refmine.errors import ModelError

FORMAT_VERSION = 1

CARD = "model.json"
WORD_NETWORK = "words.onnx"
CONTEXT_NETWORK = "context.onnx"
TRANSITIONS = "transitions.json"
VOCABULARY = "vocabulary.json"
SUBWORDS = "subwords.model"
WEIGHTS = "weights.safetensors"
REHEARSAL = "rehearsal.jsonl.gz"
#: What the card's checksum covers, in order.
DECIDING = (WORD_NETWORK, CONTEXT_NETWORK, TRANSITIONS, VOCABULARY)

Card = dict[str, Any]


def read_card(folder: Path) -> Card:
    if not folder.exists():
        raise ModelError(f"{folder}: there is no such model")
    if not (folder / CARD).is_file():
        raise ModelError(f"{folder}: not a model folder, as it has no {CARD}")
    card = read_json(folder / CARD)
    version = card.get("format") if isinstance(card, dict) else None
    if version != FORMAT_VERSION:
        raise ModelError(
            f"{folder / CARD}: model format {version!r} is unknown; "
            f"this refmine reads format {FORMAT_VERSION}"
        )
    return dict(card)


def name_of(card: Card) -> str:
    return f"{card['name']}@{card['checksum'][:12]}"


def write_card(folder: Path, card: Card) -> None:
    text = json.dumps({"format": FORMAT_VERSION} | card, indent=2, ensure_ascii=False)
    (folder / CARD).write_text(text + "\n", encoding="utf-8")


def read_json(path: Path) -> Any:
    try:
        return json.loads(read_part(path))
    except (ValueError, RecursionError) as error:
        raise ModelError(f"{path}: damaged JSON: {error}") from None


def read_part(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ModelError(f"{path}: cannot be read: {error.strerror}") from None
