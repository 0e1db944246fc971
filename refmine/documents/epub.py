"""EPUB: the pages of its spine, in reading order."""

import posixpath
import re
from collections.abc import Iterator
from urllib.parse import unquote
from zipfile import ZipFile

from refmine.documents.lines import Line
from refmine.documents.webpage import read_html
from refmine.errors import InputError, Problem, Report, worded
from refmine.inputs import limits
from refmine.inputs.decoding import decode
from refmine.inputs.packages import read_part, xml_part

# An HTML parser takes XHTML's `<title/>` or `<a id="p7"/>` to stay open.
_EMPTY_ELEMENT = re.compile(r"<(?!br\b|hr\b|img\b)([\w:]++)((?:\s[^<>]{0,2000})?)/>")


def read(archive: ZipFile, source: str, report: Report) -> list[Line]:
    locked = xml_part(archive, "META-INF/encryption.xml", source)
    encrypted = () if locked is None else locked.iter("{*}CipherReference")
    unreadable = {unquote(each.get("URI", "")) for each in encrypted}
    lines: list[Line] = []
    size = characters = 0
    for name in dict.fromkeys(_spine(archive, source)):
        if name in unreadable:
            raise InputError(source, None, worded("the book is protected against copying (DRM)"))
        if (data := read_part(archive, name, source)) is None:
            report(Problem(source, name, worded("this part of the book is missing")))
            continue
        if (size := size + len(data)) > limits.MAX_UNZIPPED_BYTES:
            limit = limits.MAX_UNZIPPED_BYTES >> 20
            raise InputError(
                source, None, worded("the file expands to over %(limit)s MB", limit=limit)
            )
        before = lines[-1].place if lines else 0
        for line in read_html(_EMPTY_ELEMENT.sub(r"<\1\2></\1>", decode(data, source)), source):
            line.place += before
            characters += len(line.text)
            lines.append(line)
        limits.check_text_size(characters, len(lines), source)
    return lines


def _spine(archive: ZipFile, source: str) -> Iterator[str]:
    container = xml_part(archive, "META-INF/container.xml", source)
    root_file = None if container is None else container.find(".//{*}rootfile")
    path = "" if root_file is None else root_file.get("full-path", "")
    if (package := xml_part(archive, path, source)) is None:
        raise InputError(source, None, worded("the file is damaged or cut short"))
    pages = {
        item.get("id"): unquote(item.get("href", ""))
        for item in package.iter("{*}item")
        if "html" in item.get("media-type", "") and "nav" not in item.get("properties", "").split()
    }
    for entry in package.iter("{*}itemref"):
        if page := pages.get(entry.get("idref")):
            yield posixpath.normpath(posixpath.join(posixpath.dirname(path), page))
