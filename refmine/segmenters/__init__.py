"""String to spans."""

import os
from contextlib import suppress
from functools import cache
from os import PathLike
from pathlib import Path

from refmine.errors import ModelError
from refmine.segmenters.protocol import Segmenter

__all__ = ["BUNDLED_MODELS", "SHIPPED_MODEL", "Segmenter", "load_segmenter", "segmenter_from_bytes"]

SHIPPED_MODEL = Path(__file__).parent.parent / "model"
#: The thesis's seven architectures, each in a folder of its name.
BUNDLED_MODELS = Path(__file__).parent.parent / "architectures"
_HEAD = 64 * 1024

# Each kind is imported when it is met: ONNX Runtime is slow to import, and commands that parse
# nothing should wait for none of them.


def load_segmenter(model: str | PathLike[str] | None = None) -> Segmenter:
    """Open a model folder or archive, a FLUX-CiM base, an automaton or an index of automata.

    They are told by content. Without a model, the shipped one, which is loaded once a process.
    Where no file has that name, an architecture's name gives the model that comes with refmine.
    """
    if model is None:
        return _shipped_segmenter()
    path = Path(model)
    is_name = isinstance(model, str) and model == path.name and not os.path.lexists(path)
    is_bundled = is_name and os.path.isdir(BUNDLED_MODELS / path)  # noqa: PTH112  (never raises)
    return _open(BUNDLED_MODELS / path if is_bundled else path)


def segmenter_from_bytes(data: bytes, source: str) -> Segmenter:
    """A FLUX-CiM base or an automaton from its file's content. `source` gives it its name."""
    from refmine.segmenters.files import model_text

    return _from_text(model_text(data, source), source)


@cache
def _shipped_segmenter() -> Segmenter:
    return _open(SHIPPED_MODEL)


def _open(path: Path) -> Segmenter:
    if path.is_dir():
        from refmine.segmenters.neural.segmenter import NeuralSegmenter

        return NeuralSegmenter(path)
    if _is_zip(path):
        from refmine.segmenters.archives import open_archive

        with path.open("rb") as stream:
            return open_archive(stream, str(path))
    from refmine.segmenters.files import read_model_text

    return _from_text(read_model_text(path), str(path), path)


def _is_zip(path: Path) -> bool:
    """By its start, so that one which was cut short is still called a damaged archive."""
    with suppress(OSError):  # Reading it as text will report the cause.
        if path.is_file():
            with path.open("rb") as stream:
                return stream.read(4) in (b"PK\3\4", b"PK\5\6")
    return False


def _from_text(text: str, source: str, path: Path | None = None) -> Segmenter:
    head = text[:_HEAD].lstrip()
    if head.startswith("{"):
        from refmine.segmenters.flux import FluxSegmenter

        return FluxSegmenter.from_text(text, source)
    from refmine.segmenters.automata import AutomatonSegmenter, index, syntax

    if index.looks_like(head):
        if path is None:
            raise ModelError(f"{source}: an index needs its folder; give one of its .amd files")
        return index.open_index(path, text)
    if syntax.looks_like(head) or source.lower().endswith(".amd"):
        return AutomatonSegmenter.from_text(text, source)
    raise ModelError(
        f"{source}: not a model folder, a FLUX-CiM base or a SciELO automaton, nor a zipped model"
    )
