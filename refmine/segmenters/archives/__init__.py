"""A neural model as one zip file. Whoever made an archive, it is treated as untrusted.

Nothing in it is unpickled. It is refused, with the reason, if:

- a member is not one of a model's files, is a link, points outside, is encrypted or fails its CRC;
- a file is over its limit (512 MB of weights, 256 MB a network), or the whole expands over 20
  times;
- the files do not match the card's checksum, which shows damage but not who made them;
- the card's shapes are beyond the limits, such as layers over 1,024 wide;
- a network names external data, or has loops, branches, functions or an operator that is not
  listed.
"""

import tempfile
from pathlib import Path
from typing import BinaryIO

from refmine.errors import ModelError
from refmine.segmenters.archives.checks import check_model
from refmine.segmenters.archives.zips import extract, pack
from refmine.segmenters.protocol import Segmenter

__all__ = ["open_archive", "pack", "unpack"]


def unpack(stream: BinaryIO, source: str, folder: Path) -> None:
    """Fill an empty folder with the archive's model, or raise ModelError with the reason."""
    try:
        extract(stream, folder)
        check_model(folder)
    except ModelError as error:
        raise _named(error, source, folder) from None


def open_archive(stream: BinaryIO, source: str) -> Segmenter:
    from refmine.segmenters.neural.segmenter import NeuralSegmenter

    with tempfile.TemporaryDirectory(prefix="refmine-model-") as scratch:
        unpack(stream, source, folder := Path(scratch))
        try:
            return NeuralSegmenter(folder)
        except ModelError as error:
            raise _named(error, source, folder) from None


def _named(error: ModelError, source: str, folder: Path) -> ModelError:
    """The scratch folder means nothing to the user."""
    cause = str(error).replace(f"{folder}: ", "").replace(f"{folder}/", "")
    return ModelError(f"{source}: {cause}")
