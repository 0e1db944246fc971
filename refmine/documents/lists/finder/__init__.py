"""The model that says what each line of a document is."""

import os
from functools import cache
from pathlib import Path

from refmine.documents.lists.finder.protocol import Cut, Finder, Role

__all__ = ["SHIPPED_FINDER", "Cut", "Finder", "Role", "load_finder"]

SHIPPED_FINDER = Path(__file__).with_name("model")


def load_finder() -> Finder:
    """The finder in the folder that REFMINE_FINDER names, or else the shipped one."""
    return _open(Path(os.environ.get("REFMINE_FINDER") or SHIPPED_FINDER))


@cache
def _open(folder: Path) -> Finder:
    # ONNX Runtime is slow to import, and a long list of one reference a line needs no finder.
    from refmine.documents.lists.finder.learned import LearnedFinder

    return LearnedFinder(folder)
