"""What can be known of an unpacked model without running it."""

import json
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from typing import Any

from refmine.errors import ModelError
from refmine.segmenters.archives.graphs import check_graph
from refmine.segmenters.neural import card

Rule = Callable[[Any], bool]


def _whole(low: int, high: int) -> Rule:
    return lambda value: type(value) is int and low <= value <= high


def _line(longest: int) -> Rule:
    return lambda value: type(value) is str and 0 < len(value) <= longest and value.isprintable()


def _optional(rule: Rule) -> Rule:
    return lambda value: value is None or rule(value)


def _list_of(rule: Rule, longest: int) -> Rule:
    return lambda value: type(value) is list and len(value) <= longest and all(map(rule, value))


def _is_source(value: Any) -> bool:
    return type(value) is dict and all(type(text) is str for text in value.values())


def _is_object(value: Any) -> bool:
    return type(value) is dict


_CARD: dict[str, Rule] = {
    "name": _line(150),
    "architecture": _line(50),
    "checksum": _line(64),
    "parent": _optional(_line(64)),
    "parameters": _whole(0, 2**40),
    "seed": _whole(-(2**62), 2**62),
    "sources": _list_of(_is_source, 5_000),
    "schedule": _is_object,
    "shape": _is_object,
}
# Retraining builds a network of this shape before it reads any weights.
_SHAPE: dict[str, Rule] = {
    "features": lambda value: value in ("compact", "subwords", "words", "pretrained"),
    "vocabulary_size": _whole(1, 2_000_000),
    "vector_width": _whole(1, 1_024),
    "characters": _whole(1, 20_000),
    "character_width": _whole(1, 256),
    "lstm": _list_of(_whole(1, 1_024), 4),
    "joining": _optional(_whole(0, 1_024)),
    "encoder": _optional(_is_object),
}
_ENCODER: dict[str, Rule] = {
    "width": _whole(1, 1_024),
    "feed_forward": _whole(1, 4_096),
    "heads": _whole(1, 32),
    "window": _optional(_whole(0, 5_000)),
}


def check_model(folder: Path) -> None:
    stated = card.read_card(folder)
    _check_storable(stated)
    _check_values(stated, _CARD, "")
    _check_values(stated["shape"], _SHAPE, "shape.")
    if (encoder := stated["shape"].get("encoder")) is not None:
        _check_values(encoder, _ENCODER, "shape.encoder.")
    digest = sha256()
    # The zip's own CRCs guard the other files.
    for name in card.DECIDING:
        if not (folder / name).is_file():
            raise ModelError(f"it lacks {name}")
        digest.update(content := card.read_part(folder / name))
        if name.endswith(".onnx"):
            check_graph(content, name)
    if digest.hexdigest() != stated["checksum"]:
        raise ModelError(f"its files do not match the checksum in {card.CARD}")


def _check_storable(stated: card.Card) -> None:
    try:
        text = json.dumps(stated, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        text = None
    if text is None or b"\\u0000" in text:
        raise ModelError(f"{card.CARD} holds a number or a character that is not valid")


def _check_values(values: dict[str, Any], rules: dict[str, Rule], place: str) -> None:
    for key, is_sound in rules.items():
        if not is_sound(value := values.get(key)):
            raise ModelError(
                f"{card.CARD}: {place}{key} is {value!r:.40}, which is invalid or beyond the limits"
            )
