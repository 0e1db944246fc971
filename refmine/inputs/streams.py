"""Looking ahead in streams that cannot seek, such as pipes and uploads."""

import io
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, BinaryIO, TextIO

CHUNK_SIZE = 64 * 1024


def peek(stream: BinaryIO, size: int = CHUNK_SIZE) -> tuple[bytes, BinaryIO]:
    """The first bytes, and a stream to read instead, which starts with them again."""
    head = b""
    while len(head) < size and (more := stream.read(size - len(head))):
        head += more
    # A terminal would wait for a second end of input if it were read again.
    rest = chunks_of(stream) if len(head) == size else ()
    return head, stream_of(chain([head], rest))


def chunks_of(stream: BinaryIO) -> Iterator[bytes]:
    while chunk := stream.read(CHUNK_SIZE):
        yield chunk
        if isinstance(stream, io.IOBase) and len(chunk) < CHUNK_SIZE and stream.isatty():
            return


def stream_of(chunks: Iterable[bytes]) -> BinaryIO:
    return io.BufferedReader(_Chunks(iter(chunks)), CHUNK_SIZE)


def numbered_lines(text: TextIO, limit: int) -> Iterator[tuple[int, str]]:
    """Lines without their ends. One longer than `limit` is cut just past it, to bound memory."""
    number = 0
    while line := text.readline(limit + 1):
        number += 1
        rest = line
        while len(rest) > limit and not rest.endswith("\n"):
            rest = text.readline(limit + 1)
        yield number, line.removesuffix("\n")


class _Chunks(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._left = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._left:
            if (chunk := next(self._chunks, None)) is None:
                return 0
            self._left = memoryview(chunk)
        size = min(len(buffer), len(self._left))
        buffer[:size] = self._left[:size]
        self._left = self._left[size:]
        return size
