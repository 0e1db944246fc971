"""A Django storage in the database, which every worker can reach wherever it runs."""

import errno
import io
import os
import tempfile
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, BinaryIO, cast

from django.conf import settings
from django.core.files import File
from django.core.files.storage import Storage
from django.db import transaction
from django.db.models import Sum
from django.db.models.functions import Length

from annotation.base.files.models import Piece

PIECE_BYTES = 2**20


class DatabaseStorage(Storage):
    def _save(self, name: str, content: "File[bytes]") -> str:
        with transaction.atomic():
            pieces = content.chunks(PIECE_BYTES)
            Piece.objects.create(name=name, number=0, content=next(pieces, b""))
            for number, piece in enumerate(pieces, 1):
                Piece.objects.create(name=name, number=number, content=piece)
        return name

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        """A local copy: it can be read on any thread, and outlives the file's deletion."""
        if mode != "rb":
            raise ValueError("a stored file can only be opened to read bytes")
        copy = tempfile.TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115  (the caller closes it)
        try:
            copy.writelines(_contents(name))
            copy.seek(0)
        except BaseException:
            copy.close()
            raise
        return File(copy, name)

    def delete(self, name: str) -> None:
        Piece.objects.filter(name=name).delete()

    def exists(self, name: str) -> bool:
        return Piece.objects.filter(name=name).exists()

    def size(self, name: str) -> int:
        size = Piece.objects.filter(name=name).aggregate(size=Sum(Length("content")))["size"]
        if size is None:
            raise _missing(name)
        return size

    def listdir(self, path: str) -> tuple[list[str], list[str]]:
        prefix = f"{path.rstrip('/')}/" if path else ""
        below = Piece.objects.filter(name__startswith=prefix, number=0).order_by("name")
        names = [name.removeprefix(prefix) for name in below.values_list("name", flat=True)]
        folders = {name.partition("/")[0] for name in names if "/" in name}
        return sorted(folders), [name for name in names if "/" not in name]


def open_in_place(storage: Storage, name: str) -> BinaryIO:
    """For reading a little of a large file, on this thread: it is not copied first."""
    if isinstance(storage, DatabaseStorage):
        return cast(BinaryIO, io.BufferedReader(_Pieces(name)))
    return cast(BinaryIO, storage.open(name, "rb").file)


class _Pieces(io.RawIOBase):
    """Fetches each piece when it is first read."""

    def __init__(self, name: str) -> None:
        pieces = Piece.objects.filter(name=name).order_by("number")
        if not (rows := list(pieces.values_list("pk", Length("content")))):
            raise _missing(name)
        self._ids, self._starts = [row[0] for row in rows], [0, *accumulate(row[1] for row in rows)]
        self._fetched: dict[int, bytes] = {}
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._starts[-1])[whence]
        return self._position

    def readinto(self, buffer: Any) -> int:
        index = bisect_right(self._starts, self._position) - 1
        if index == len(self._ids):
            return 0
        if index not in self._fetched:
            piece = Piece.objects.filter(pk=self._ids[index]).values_list("content", flat=True)
            self._fetched[index] = bytes(piece.first() or b"")
        start = self._position - self._starts[index]
        read = self._fetched[index][start : start + len(buffer)]
        buffer[: len(read)] = read
        self._position += len(read)
        return len(read)


def _contents(name: str) -> Iterator[bytes]:
    ids = list(Piece.objects.filter(name=name).order_by("number").values_list("pk", flat=True))
    if not ids:
        raise _missing(name)
    for pk in ids:
        content = Piece.objects.filter(pk=pk).values_list("content", flat=True).first()
        if content is None:
            raise _missing(name)
        yield bytes(content)


def _missing(name: str) -> FileNotFoundError:
    return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
