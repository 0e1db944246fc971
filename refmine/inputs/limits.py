"""How much of a document is held in memory. docs/reference/formats.md states these limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from refmine.errors import InputError
from refmine.inputs.streams import chunks_of

MAX_FILE_BYTES = 512 * 2**20
MAX_MARKUP_BYTES = 64 * 2**20
MAX_UNZIPPED_BYTES = 256 * 2**20
MAX_ZIP_MEMBERS = 20_000
MAX_PAGES = 5_000
MAX_CHARACTERS = 20_000_000
MAX_LINES = 500_000

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)


def read_whole(stream: BinaryIO, source: str, limit: int) -> bytes:
    data = io.BytesIO()
    for chunk in chunks_of(stream):
        data.write(chunk)
        if data.tell() > limit:
            raise InputError(source, None, f"a file of this kind may be at most {limit >> 20} MB")
    return data.getvalue()


def check_text_size(characters: int, lines: int, source: str) -> None:
    if characters > MAX_CHARACTERS or lines > MAX_LINES:
        limit = f"{MAX_CHARACTERS:,} characters or {MAX_LINES:,} lines"
        raise InputError(source, None, f"the document has over {limit}; split it")


@contextmanager
def open_archive(data: bytes, source: str) -> Iterator[zipfile.ZipFile]:
    """An office file whose XML is within the limits. Damage met inside raises InputError too."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _ZIP_FAULTS:
        raise InputError(source, None, "the file is damaged or cut short") from None
    members = archive.infolist()
    if len(members) > MAX_ZIP_MEMBERS:
        raise InputError(source, None, f"the archive has over {MAX_ZIP_MEMBERS:,} parts")
    # zipfile never gives more of a member than its stated size, so the sum is a true bound.
    if sum(member.file_size for member in members) > MAX_FILE_BYTES + MAX_UNZIPPED_BYTES or (
        sum(member.file_size for member in members if member.filename.endswith((".xml", ".rels")))
        > MAX_UNZIPPED_BYTES
    ):
        raise InputError(source, None, f"the file expands to over {MAX_UNZIPPED_BYTES >> 20} MB")
    if any(member.compress_type not in (0, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(source, None, "the archive is not compressed as office files are")
    try:
        yield archive
    except _ZIP_FAULTS:
        raise InputError(source, None, "the file is damaged or encrypted") from None
