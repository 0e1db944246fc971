"""A styled list as plain text, one entry a line."""

from collections.abc import Iterable, Iterator

from refmine.formats.options import Options
from refmine.formats.styled.lists import restyle
from refmine.formats.table import for_terminal
from refmine.reference import Reference


def write(references: Iterable[Reference], options: Options) -> Iterator[bytes]:
    for entry in restyle(references, options).entries:
        yield f"{for_terminal(str(entry))}\n".encode()
