"""How much of a document is held in memory. docs/reference/formats.md states these limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from refmine.errors import InputError, worded
from refmine.inputs.decoding import decode
from refmine.inputs.streams import chunks_of

MAX_FILE_BYTES = 512 * 2**20
MAX_MARKUP_BYTES = 64 * 2**20
MAX_UNZIPPED_BYTES = 256 * 2**20
#: The documents of one ZIP, each unpacked in its turn.
MAX_FOLDER_BYTES = 1024 * 2**20
MAX_ZIP_MEMBERS = 20_000
MAX_PAGES = 5_000
MAX_SCANNED_PAGES = 500
MAX_PIXELS = 80_000_000
MAX_SECONDS_A_PAGE = 120
MAX_CHARACTERS = 20_000_000
MAX_LINES = 500_000

ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)


def read_whole(stream: BinaryIO, source: str, limit: int) -> bytes:
    data = io.BytesIO()
    for chunk in chunks_of(stream):
        data.write(chunk)
        if data.tell() > limit:
            raise InputError(
                source,
                None,
                worded("a file of this kind may be at most %(limit)s MB", limit=limit >> 20),
            )
    return data.getvalue()


def read_markup(stream: BinaryIO, source: str) -> str:
    return decode(read_whole(stream, source, MAX_MARKUP_BYTES), source)


def check_text_size(characters: int, lines: int, source: str) -> None:
    if characters > MAX_CHARACTERS or lines > MAX_LINES:
        cause = worded(
            "the document has over %(characters)s characters or %(lines)s lines; split it",
            characters=MAX_CHARACTERS,
            lines=MAX_LINES,
        )
        raise InputError(source, None, cause)


@contextmanager
def open_archive(data: bytes, source: str) -> Iterator[zipfile.ZipFile]:
    """An office file whose XML is within the limits. Damage met inside raises InputError too."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except ZIP_FAULTS:
        raise InputError(source, None, worded("the file is damaged or cut short")) from None
    members = archive.infolist()
    if len(members) > MAX_ZIP_MEMBERS:
        raise InputError(
            source,
            None,
            worded("the archive has over %(limit)s parts", limit=MAX_ZIP_MEMBERS),
        )
    # zipfile never gives more of a member than its stated size, so the sum is a true bound.
    if sum(member.file_size for member in members) > MAX_FILE_BYTES + MAX_UNZIPPED_BYTES or (
        sum(member.file_size for member in members if member.filename.endswith((".xml", ".rels")))
        > MAX_UNZIPPED_BYTES
    ):
        raise InputError(
            source,
            None,
            worded("the file expands to over %(limit)s MB", limit=MAX_UNZIPPED_BYTES >> 20),
        )
    if any(member.compress_type not in (0, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(source, None, worded("the archive is not compressed as office files are"))
    try:
        yield archive
    except ZIP_FAULTS:
        raise InputError(source, None, worded("the file is damaged or encrypted")) from None
