"""One file for each document, named after it."""

import io
import re
import time
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from refmine.doubts import Doubt
from refmine.errors import RefmineError, worded
from refmine.formats.options import Options
from refmine.formats.origins import by_document, citing_of
from refmine.formats.record import one_line
from refmine.formats.registry import Writer
from refmine.reference import Reference

File = tuple[str, Iterator[bytes]]

_MAX_STEM_BYTES = 150
_EXTENSION = re.compile(r"(?<=.)\.[a-zA-Z][a-zA-Z0-9]{1,4}$")
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*\u202a-\u202e\u2066-\u2069]+')
_DEVICE = re.compile(r"(?i)(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)")


def stem_of(name: str) -> str:
    """A file's name without its folders and its ending; any other name as it is."""
    bare = _EXTENSION.sub("", name)
    return bare if bare == name else re.split(r"[/\\]", bare)[-1]


def files(
    references: Iterable[Reference], writer: Writer, options: Options, taken: Iterable[str] = ()
) -> Iterator[File]:
    """Each file's name and content. A name that is `taken`, or repeated, gains `-2`, `-3`..."""
    counts = dict.fromkeys((name.casefold() for name in taken), 1)
    for first, group in by_document(references):
        stem = _safe(_document_name(first))
        name = plain = f"{stem}{writer.extension}"
        while name.casefold() in counts:
            counts[plain.casefold()] += 1
            name = f"{stem}-{counts[plain.casefold()]}{writer.extension}"
        counts[name.casefold()] = 1
        chunks = writer.write(group, options)
        try:
            yield name, chain([next(chunks, b"")], chunks)
        except RefmineError as error:
            # The other documents are still wanted, and a download has no other place to say it.
            template = worded("it was not written: %(cause)s")
            options.warn(Doubt(name, "not-written", template, {"cause": str(error)}))
            yield f"{name}.error.txt", iter([f"{error}\n".encode()])


def zipped(members: Iterable[File]) -> Iterator[bytes]:
    """A ZIP archive, as it is made."""
    outlet = _Outlet()
    archive = ZipFile(outlet, "w")
    for name, chunks in members:
        entry = ZipInfo(name, time.localtime()[:6])
        entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o644 << 16
        with archive.open(entry, "w", force_zip64=True) as member:
            for chunk in chunks:
                member.write(chunk)
                yield from outlet.drained()
    # Only here does it get its index, so one that an error cut short cannot pass for whole.
    archive.close()
    yield from outlet.drained()


class _Outlet(io.RawIOBase):
    def __init__(self) -> None:
        self._chunks: list[bytes] = []

    def write(self, data: Any) -> int:
        self._chunks.append(bytes(data))
        return len(data)

    def drained(self) -> list[bytes]:
        chunks, self._chunks = self._chunks, []
        return chunks


def _document_name(reference: Reference) -> str:
    source = reference.source or {}
    name = stem_of(str(source.get("name") or ""))
    if "record" in source and "document_id" not in source:  # a row of a database's export
        return str(citing_of(reference).get("title") or f"{name}-{source['record']}")
    return name


def _safe(stem: str) -> str:
    """A name that every system takes, and that leads into no other folder."""
    stem = one_line(_NOT_IN_A_NAME.sub(" ", stem))
    stem = stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore").strip(". ")
    return f"_{stem}" if _DEVICE.match(stem) else stem or "references"
