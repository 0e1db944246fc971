"""The one step from bytes to text, which every reader of users' files shares."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import BinaryIO, TextIO

from refmine.errors import InputError, worded
from refmine.inputs.streams import CHUNK_SIZE, chunks_of, peek, stream_of

# UTF-32 comes first because its little-endian mark starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    b"%PDF-": worded("a PDF"),
    b"PK\x03\x04": worded("a ZIP archive or an office document"),
    b"\xd0\xcf\x11\xe0": worded("an old Word or Excel file"),
    b"\x1f\x8b": worded("a gzip archive"),
    b"\x89PNG": worded("a PNG image"),
    b"\xff\xd8\xff": worded("a JPEG image"),
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_MAX_CONTROL_SHARE = 0.02
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w-]{1,30})""")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_WESTERN_PAGES = ("cp1252", "mac-roman", "cp850")
_OTHER_PAGES = ["cp1251", "koi8_r", "gb18030", "big5", "cp932", "cp949", "cp1253"]
_LIKELY_IN_WESTERN_TEXT = re.compile(
    r"(?<=[A-Za-z])[áéíóúñçãõâêôàèäöüß]|(?<![a-z])[ÁÉÍÓÚÑÇÃÕÊÔÄÖÜ]|(?<![a-z])[“«¿¡]"
    r"|(?<![A-Za-z])[–—]|[’”»ºª°](?![a-z]{3})|(?<=\b[A-Za-z])’"
)
# The five bytes that Windows-1252 leaves out are read as Latin-1.
_WINDOWS_1252 = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]


def _read_as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return _WINDOWS_1252[error.object[error.start]], error.start + 1


codecs.register_error("refmine-windows-1252", _read_as_windows_1252)


def decode(data: bytes, source: str) -> str:
    """A whole file's text, as `open_text` reads it."""
    return open_text(io.BytesIO(data), source).read()


def open_text(stream: BinaryIO, source: str, *, compose: bool = True) -> TextIO:
    """The stream as text in NFC, with `\\n` line ends and no byte-order mark, read lazily.

    Raises InputError for a binary file. Closing the result leaves `stream` open. Formats that
    hold offsets into their own text turn `compose` off, since composing would move them.
    """
    head, stream = peek(stream)
    encoding = _detect_encoding(head, source)
    texts = _decoded(chunks_of(stream), encoding, source)
    if compose:
        texts = _composed(texts)
    return io.TextIOWrapper(stream_of(text.encode() for text in texts), encoding="utf-8")


def _detect_encoding(head: bytes, source: str) -> str:
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(source, None, worded("this is %(kind)s, not a text file", kind=kind))
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    encoding = marked or _unmarked_wide_encoding(head)
    sample = head.decode(encoding or "latin-1", "replace")
    if len(_CONTROL.findall(sample)) > _MAX_CONTROL_SHARE * len(sample):
        raise InputError(source, None, worded("this is a binary file, not text"))
    return encoding or _byte_encoding(head)


def _unmarked_wide_encoding(head: bytes) -> str | None:
    """UTF-16 and UTF-32 show themselves by where their zero bytes fall."""
    if len(head) < 4 or 0 not in head:
        return None
    shares = [head[offset::4].count(0) / len(head[offset::4]) for offset in range(4)]
    zeros = "".join("0" if share > 0.1 else "x" for share in shares)
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}.get(
        zeros
    )


def _byte_encoding(head: bytes) -> str:
    # A UTF-8 file keeps its encoding when a few stray bytes were pasted into it.
    text = head.decode("utf-8", "replace")
    broken = text[:-1].count("\ufffd") - head[:-1].count("\ufffd".encode())
    wide = len(text) - len(text.encode("ascii", "ignore")) - broken
    if not broken:
        return "utf-8"
    if declared := _DECLARED.match(head):
        with suppress(LookupError, UnicodeError):
            head.decode(name := declared[1].decode())
            if not codecs.lookup(name).name.startswith(("iso8859-1", "utf")):
                return name
    runs = _HIGH_RUN.findall(head)
    in_long_runs = sum(len(run) for run in runs if len(run) > 3)
    if broken > wide and in_long_runs * 2 > sum(map(len, runs)) > 20:
        return _other_script_page(head) or "utf-8"
    page = "cp1252" if wide else max(_WESTERN_PAGES, key=lambda page: _plausibility(head, page))
    return "utf-8" if page == "cp1252" else page


def _plausibility(head: bytes, page: str) -> float:
    likely = len(_LIKELY_IN_WESTERN_TEXT.findall(head.decode(page, "replace")))
    return likely * 1.5 + 1 if page == "cp1252" else likely


def _other_script_page(head: bytes) -> str | None:
    from charset_normalizer import from_bytes

    whole_lines = head if len(head) < CHUNK_SIZE else head[: head.rfind(b"\n")]
    best = from_bytes(whole_lines, cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best else None


def _decoded(chunks: Iterable[bytes], encoding: str, source: str) -> Iterator[str]:
    """Bytes that are not UTF-8 are Windows-1252, however late in the file they come."""
    errors = "refmine-windows-1252" if encoding == "utf-8" else "strict"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    line = 1
    for chunk in chain(chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            sound = error.object[: error.start].decode(encoding, "replace")
            yield sound.lstrip("\ufeff")
            line += sound.count("\n")
            cause = worded(
                "the text is not valid %(encoding)s; save the file again as UTF-8",
                encoding=encoding.upper(),
            )
            raise InputError(source, f"line {line}", cause) from None
        # Joined files have a mark at the start of each part.
        yield (text.lstrip("\ufeff") if line == 1 else text).replace("\n\ufeff", "\n")
        line += text.count("\n")


def _composed(texts: Iterable[str]) -> Iterator[str]:
    held = ""
    for text in texts:
        # The last letter waits, since its accent may be in the next chunk.
        text = unicodedata.normalize("NFC", held + text)
        cut = len(text) if text.endswith("\n") else -4
        yield text[:cut]
        held = text[cut:]
    yield held
