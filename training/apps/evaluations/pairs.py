"""Gold references beside their predictions, stored as gzipped JSON Lines."""

import gzip
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from annotation.core.references import spans
from refmine.records.work_keys import work_of
from refmine.reference import Reference


class Pair(NamedTuple):
    #: The reference's place in the dataset's test split.
    position: int
    gold: Reference
    predicted: Reference


def pack(pairs: Iterable[Pair]) -> bytes:
    return gzip.compress("\n".join(json.dumps(_packed(pair)) for pair in pairs).encode(), 6)


def unpack(data: bytes | memoryview, rows: Iterable[int]) -> list[Pair]:
    """Only these rows are parsed."""
    lines = gzip.decompress(data).split(b"\n")
    return [_unpacked(json.loads(lines[row])) for row in rows]


def _packed(pair: Pair) -> dict[str, Any]:
    position, gold, predicted = pair
    return {
        "position": position,
        "text": gold.text,
        "language": gold.language,
        "style": gold.style,
        "work": work_of(gold),
        "unknown": gold.unknown,
        "gold": spans.stored(gold.spans),
        "predicted": spans.stored(predicted.spans),
        "confidence": predicted.confidence,
    }


def _unpacked(row: dict[str, Any]) -> Pair:
    gold = Reference(
        **{name: row[name] for name in ("text", "language", "style", "work")},
        spans=spans.loaded(row["gold"]),
        unknown=tuple((start, end) for start, end in row["unknown"]),
    )
    predicted = Reference(gold.text, spans.loaded(row["predicted"]), row["confidence"])
    return Pair(row["position"], gold, predicted)
