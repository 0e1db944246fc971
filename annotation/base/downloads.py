"""References as a streamed file, for any page or API route."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import Any

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.negotiation import DefaultContentNegotiation

from annotation.base.export_options import OptionsSerializer
from annotation.base.pacing import long_download, paced
from refmine.errors import RefmineError
from refmine.formats import bundles
from refmine.formats.options import Options
from refmine.formats.registry import WRITERS
from refmine.inputs.streams import CHUNK_SIZE
from refmine.reference import Reference

_ZIP = "application/zip"
#: The table is for terminals.
FORMATS = {name: writer for name, writer in WRITERS.items() if name != "table"}
#: For `extend_schema(responses=...)`.
FILE_RESPONSES: dict[tuple[int, str], Any] = {
    (200, media_type.partition(";")[0]): OpenApiTypes.BINARY
    for media_type in (*(writer.media_type for writer in FORMATS.values()), _ZIP)
} | {(200, FORMATS["csl"].media_type): {"type": "array", "items": {"type": "object"}}}


class FormatSerializer(OptionsSerializer):
    format = serializers.ChoiceField(list(FORMATS), default="jsonl")


class AnyAccept(DefaultContentNegotiation):
    """For routes that give files: asking for the file's own type must not be refused."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def download(
    references: Iterable[Reference],
    format_name: str,
    name: str = "",
    options: Options | None = None,
    *,
    may_be_long: bool = True,
) -> StreamingHttpResponse:
    """`name` is what the references belong to."""
    references = paced(references)
    writer, stem = FORMATS[format_name], slugify(name)[:80] or "references"
    if options and options.each_document:
        list(writer.write((), options))  # refuses a wrong option once, and not in each file
        archive = bundles.zipped(bundles.files(references, writer, options))
        return attachment(archive, _ZIP, f"{stem}.zip", may_be_long=may_be_long)
    pieces = writer.write(references, options)
    return attachment(pieces, writer.media_type, stem + writer.extension, may_be_long=may_be_long)


def attachment(
    pieces: Iterable[bytes], media_type: str, filename: str, *, may_be_long: bool = True
) -> StreamingHttpResponse:
    """What is not long, since a request's own size bounds it, neither waits nor is counted."""
    chunks = _streamed(pieces, may_be_long)
    # A failure this early can still be answered with an error.
    next(chunks)
    response = StreamingHttpResponse(chunks, content_type=media_type)
    response["Content-Disposition"] = str(content_disposition_header(True, filename))
    response["Cache-Control"] = "private, no-store"
    return response


def _streamed(pieces: Iterable[bytes], may_be_long: bool) -> Iterator[bytes]:
    """It starts with an empty chunk, once the first real one is ready."""
    with long_download() if may_be_long else nullcontext():
        chunks = _gathered(paced(pieces))
        first = next(chunks)
        yield b""
        yield first
        yield from _with_last_words(chunks)


def _with_last_words(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The error breaks the connection. A proxy may hide that, so the file says it too."""
    try:
        yield from chunks
    except RefmineError as error:
        yield f"\nrefmine: {error}\n".encode()
        raise


def _gathered(pieces: Iterable[bytes]) -> Iterator[bytes]:
    chunk = bytearray()
    for piece in pieces:
        chunk += piece
        if len(chunk) >= CHUNK_SIZE:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)
