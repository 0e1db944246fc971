"""Progress on standard error. It draws with no thread, since workers are forked while it runs."""

import os
import sys
from time import monotonic
from typing import BinaryIO, Self

_FIRST_DELAY = 2.0
_TERMINAL_INTERVAL = 0.2
_LOG_INTERVAL = 10.0
_ERASE_LINE = "\r\x1b[K"


class Progress:
    """One line that a terminal redraws, and that a log gets now and then. Short runs show none."""

    def __init__(self, *, shown: bool) -> None:
        self._redraws = sys.stderr.isatty()
        self._started = monotonic()
        self._due = self._started + _FIRST_DELAY if shown else float("inf")
        self._is_drawn = False
        self._count = 0
        self._file: tuple[str, BinaryIO] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._erase()

    def follow(self, source: str, stream: BinaryIO) -> None:
        self._file = source, stream

    def advance(self, count: int) -> None:
        self._count += count
        if (now := monotonic()) >= self._due:
            rate = self._count / (now - self._started)
            self._draw(now, f"{self._count:,} references, {rate:,.0f} a second{self._share_read()}")

    def scanned(self, done: int, total: int) -> None:
        if (now := monotonic()) >= self._due:
            name = f" of {self._file[0][-30:]}" if self._file else ""
            self._draw(now, f"{done:,} of {total:,} scanned pages{name}")

    def _draw(self, now: float, line: str) -> None:
        self._due = now + (_TERMINAL_INTERVAL if self._redraws else _LOG_INTERVAL)
        self._erase()
        print(line, end="" if self._redraws else "\n", file=sys.stderr, flush=True)
        self._is_drawn = self._redraws

    def say(self, message: str) -> None:
        self._erase()
        print(message, file=sys.stderr)

    def _erase(self) -> None:
        if self._is_drawn:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
            self._is_drawn = False

    def _share_read(self) -> str:
        if self._file is None or self._file[1].closed or not self._file[1].seekable():
            return ""
        source, stream = self._file
        size = os.fstat(stream.fileno()).st_size
        return f", {stream.tell() / size:.0%} of {source[-30:]}" if size else ""
