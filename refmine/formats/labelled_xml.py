"""Read any of the XML corpora, told apart by their elements."""

from collections.abc import Iterator
from typing import BinaryIO

from refmine.errors import InputError, Report, worded
from refmine.formats import anystyle, grobid, tei
from refmine.formats.jats import reading as jats
from refmine.inputs.xml import local_name, parse_xml
from refmine.reference import Reference

MAX_XML_BYTES = 256 * 2**20

_READERS = {
    "sequence": anystyle.read_tree,
    "ref-list": jats.read_tree,
    "listBibl/{*}biblStruct": tei.read_tree,
    "bibl": grobid.read_tree,
}


def read(stream: BinaryIO, source: str, report: Report) -> Iterator[Reference]:
    data = stream.read(MAX_XML_BYTES + 1)
    if len(data) > MAX_XML_BYTES:
        raise InputError(
            source,
            None,
            worded("an XML file may be at most %(limit)s MB", limit=MAX_XML_BYTES >> 20),
        )
    root = parse_xml(data, source)
    for entry, read_tree in _READERS.items():
        if local_name(root) == entry or root.find(f".//{{*}}{entry}") is not None:
            return read_tree(root, source, report)
    cause = worded(
        "<%(tag)s> holds no references in AnyStyle XML, GROBID TEI or JATS", tag=local_name(root)
    )
    raise InputError(source, None, cause)
