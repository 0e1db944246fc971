"""What the registry records about a model."""

import time
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from refmine.segmenters import SHIPPED_MODEL, Segmenter, load_segmenter
from refmine.segmenters.automata import AutomatonSegmenter
from refmine.segmenters.neural import card
from training.neural.plans import ARCHITECTURES
from training.neural.rehearsal import read_rehearsal

_TIMED_REFERENCES = 300
#: An automaton can be written to be slow, and someone is waiting for it to be saved.
_MOST_SECONDS = 0.5


def folder_facts(folder: Path) -> dict[str, Any]:
    """The fields of a `Version`, for a neural model."""
    return stated_facts(folder) | {"speed": speed_of(load_segmenter(folder))}


def stated_facts(folder: Path) -> dict[str, Any]:
    """Those that need no loading."""
    stated = card.read_card(folder)
    trainable = (folder / card.WEIGHTS).is_file() and stated["architecture"] in ARCHITECTURES
    settings = {key: stated.get(key) for key in ("shape", "schedule", "sources", "parent")}
    return {
        **{key: stated[key] for key in ("architecture", "seed", "checksum", "parameters")},
        "name": card.name_of(stated),
        "settings": settings | {"trainable": trainable},
        "size": sum(path.stat().st_size for path in folder.iterdir()),
    }


def file_facts(content: bytes, source: str, segmenter: Segmenter) -> dict[str, Any]:
    """Likewise for a model that is one text file. It takes its name from `source`."""
    return {
        "name": segmenter.name,
        "settings": {"source": source},
        "checksum": sha256(content).hexdigest(),
        "size": len(content),
        "speed": speed_of(segmenter),
    }


def speed_of(segmenter: Segmenter) -> float:
    """On the same references for every model, in CPU time, which other work disturbs least."""
    texts, started = _timed_texts(), time.thread_time()
    done, step = 0, 1 if isinstance(segmenter, AutomatonSegmenter) else len(texts)
    while done < len(texts) and time.thread_time() - started < _MOST_SECONDS:
        done += len(segmenter.segment(texts[done : done + step]))
    return round(done / max(time.thread_time() - started, 1e-4))


@cache
def _timed_texts() -> list[str]:
    return [reference.text for reference in read_rehearsal(SHIPPED_MODEL)[:_TIMED_REFERENCES]]
