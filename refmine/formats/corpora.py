"""Telling the labelled corpora that are text, CSV or JSON from ordinary files of those kinds."""

from collections.abc import Callable, Iterator

from refmine.errors import InputError
from refmine.formats import conll, cora, giant, labelling_tools, redalyc
from refmine.inputs.decoding import decode
from refmine.reference import Reference

#: Called as `read(stream, source, report)`.
Reader = Callable[..., Iterator[Reference]]


def reader_for(head: bytes, source: str) -> Reader | None:
    """The reader of the corpus that starts with these bytes, if it is one."""
    try:
        text = decode(head, source)
    except InputError:
        try:  # the head may end inside a wide character
            text = decode(head[: len(head) // 8 * 4], source)
        except InputError:
            return None
    modules = (cora, giant, redalyc, labelling_tools, conll)
    return next((module.read for module in modules if module.looks_like(text)), None)
