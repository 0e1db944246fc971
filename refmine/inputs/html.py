"""Parse HTML as people and programs write it."""

import re

from lxml import etree

from refmine.errors import InputError, worded
from refmine.inputs.xml import Element

_INLINE_TAG = re.compile(
    r"</?(?:font|span|[abisu]|em|strong|small|big|cite|tt|nobr)(?:\s[^<>]{0,2000})?>", re.IGNORECASE
)


def parse_html(text: str, source: str) -> Element | None:
    """The root element, if there is anything."""
    root, is_whole = _parsed(text)
    if not is_whole:
        # libxml2 puts each paragraph inside the last one while a tag such as <font> is open.
        root, is_whole = _parsed(_INLINE_TAG.sub("", text))
    if not is_whole:
        raise InputError(source, None, worded("the page is nested too deeply to be read"))
    return root


def _parsed(text: str) -> tuple[Element | None, bool]:
    parser = etree.HTMLParser(
        encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True, huge_tree=True
    )
    root = etree.fromstring(text.encode(), parser)
    return root, not any(error.level_name == "FATAL" for error in parser.error_log)
