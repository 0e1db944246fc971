"""ZIP files: which kind of document one is, its XML parts, or the documents that it gathers."""

import io
import unicodedata
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto
from pathlib import PurePosixPath

from refmine.errors import InputError, Problem, Report, worded
from refmine.inputs import limits
from refmine.inputs.xml import Element, parse_xml

_SYSTEM_FILES = ("__macosx", "thumbs.db", "desktop.ini")
_NAME_IS_UTF_8 = 0x800


class Package(Enum):
    DOCX = auto()
    XLSX = auto()
    ODT = auto()
    EPUB = auto()
    #: Slides, a drawing or the like.
    OTHER = auto()
    #: No document itself, but a folder of them.
    FOLDER = auto()


def package_of(archive: zipfile.ZipFile) -> Package:
    names = set(archive.namelist())
    if "xl/workbook.xml" in names:
        return Package.XLSX
    if names & {f"word/document{number}.xml" for number in ("", *range(10))}:
        return Package.DOCX
    if "META-INF/container.xml" in names:
        return Package.EPUB
    if {"mimetype", "content.xml"} <= names:
        with archive.open("mimetype") as media_type:
            return Package.ODT if b"opendocument.text" in media_type.read(100) else Package.OTHER
    return Package.OTHER if "[Content_Types].xml" in names else Package.FOLDER


def read_part(archive: zipfile.ZipFile, name: str, source: str) -> bytes | None:
    try:
        size = archive.getinfo(name).file_size
    except KeyError:
        return None
    if size > limits.MAX_MARKUP_BYTES:
        limit = limits.MAX_MARKUP_BYTES >> 20
        cause = worded("the file expands to over %(limit)s MB of text", limit=limit)
        raise InputError(source, name, cause)
    return archive.read(name)


def xml_part(archive: zipfile.ZipFile, name: str, source: str) -> Element | None:
    if (data := read_part(archive, name, source)) is None:
        return None
    try:
        return parse_xml(data, source)
    except InputError as error:
        cause = worded("the file is damaged: %(cause)s", cause=error.problem.cause)
        raise InputError(source, name, cause) from None


def is_system_file(path: str) -> bool:
    """Hidden files, the system's own, and the lock of an open document."""
    parts = PurePosixPath(path.lower()).parts
    return any(
        part in _SYSTEM_FILES or (part.startswith((".", "~$")) and part != "..") for part in parts
    )


def members(archive: zipfile.ZipFile, source: str, report: Report) -> Iterator[tuple[str, bytes]]:
    """Each document's name, as `all.zip/2020/a.pdf`, and its bytes, in the order of the names.

    A name is only ever shown: nothing is written to a path that the archive gives.
    """
    named = [(_name(member), member) for member in archive.infolist() if not member.is_dir()]
    left = limits.MAX_FOLDER_BYTES
    for path, member in sorted(named, key=lambda each: each[0]):
        if is_system_file(path):
            continue
        name = f"{source}/{path}"
        try:
            data = archive.read(member)
        except limits.ZIP_FAULTS:
            report(Problem(name, None, worded("the file is damaged or encrypted")))
            continue
        size, is_folder = _expanded(data)
        if is_folder:
            report(Problem(name, None, worded("an archive inside an archive is not opened")))
            continue
        if (left := left - size) < 0:
            limit = limits.MAX_FOLDER_BYTES >> 20
            cause = worded("the file expands to over %(limit)s MB", limit=limit)
            raise InputError(source, None, cause)
        yield name, data


def _name(member: zipfile.ZipInfo) -> str:
    """Without the flag, macOS still writes UTF-8, and Windows its Western DOS code page."""
    name = member.filename
    if not member.flag_bits & _NAME_IS_UTF_8:
        with suppress(UnicodeEncodeError):
            raw = name.encode("cp437")
            try:
                name = raw.decode()
            except UnicodeDecodeError:
                name = raw.decode("cp850")
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


def _expanded(data: bytes) -> tuple[int, bool]:
    """A member's size once it is itself unpacked, and whether it is another folder."""
    if data.startswith(b"PK\x03\x04"):
        with suppress(*limits.ZIP_FAULTS), zipfile.ZipFile(io.BytesIO(data)) as inner:
            size = sum(member.file_size for member in inner.infolist())
            return size, package_of(inner) is Package.FOLDER
    return len(data), False
