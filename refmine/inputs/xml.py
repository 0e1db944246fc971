"""Parse XML safely."""

import re
from typing import Any

from lxml import etree

from refmine.errors import InputError, worded
from refmine.inputs.decoding import decode

Element = etree._Element
_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_DETECTED_ENCODINGS = re.compile(rb"utf|iso-8859-1$|latin-?1$|windows-1252|us-ascii", re.IGNORECASE)


class _EmptyResources(etree.Resolver):
    """libxml2 fetches a DTD when told to skip ids, whatever `load_dtd` says."""

    def resolve(self, system_url: str, public_id: str, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string("", context, base_url=None)


def parse_xml(data: bytes, source: str) -> Element:
    """The root element. Entities are never expanded, so none reaches a file or the network."""
    text = decode(_as_declared(data, source), source)
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    parser = etree.XMLParser(
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        collect_ids=False,  # GROBID's files have ids that are not valid names.
        remove_comments=True,
        remove_pis=True,
    )
    parser.resolvers.add(_EmptyResources())
    try:
        return etree.fromstring(text, parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+.*", "", error.msg)
        raise InputError(
            source, f"line {error.lineno}", worded("not well-formed XML: %(cause)s", cause=cause)
        ) from None


def _as_declared(data: bytes, source: str) -> bytes:
    """Obey the declaration only for encodings that cannot be told from the bytes."""
    declared = _DECLARED_ENCODING.match(data)
    if not declared or _DETECTED_ENCODINGS.match(declared[1]):
        return data
    name = declared[1].decode()
    try:
        return data.decode(name).encode()
    except (LookupError, UnicodeError):
        raise InputError(
            source, "line 1", worded("not in its declared encoding, %(name)s", name=name)
        ) from None


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""
