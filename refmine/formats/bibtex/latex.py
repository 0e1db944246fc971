"""LaTeX, as BibTeX values hold it, to plain text."""

import re
import unicodedata
from functools import cache
from typing import Any

from refmine.errors import worded

_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "~": " ", "{": "", "}": ""}
_LIGATURE = re.compile("|".join(map(re.escape, _LIGATURES)))
_ADDRESS = re.compile(r"\\url\s*\{([^{}]*)\}|(https?://[^\s{}]+)")
# BibTeX has no comments, tables or macro parameters inside a value.
_BARE_SIGN = re.compile(r"(?<!\\)[%&#]")


def decode(value: str) -> str:
    """Raises ValueError if the commands are nested too deeply to be read."""
    parts = _ADDRESS.split(value)
    texts = [decode_address(part or "") if n % 3 else _prose(part) for n, part in enumerate(parts)]
    return unicodedata.normalize("NFC", " ".join("".join(texts).split()))


def decode_address(value: str) -> str:
    """In an address or identifier, tildes and double hyphens stand for themselves."""
    return re.sub(r"\\url\b|\\(?=[_%&#~$])|[{}]", "", value).strip()


def _prose(text: str) -> str:
    if "\\" not in text and text.count("$") < 2:
        return _LIGATURE.sub(lambda match: _LIGATURES[match[0]], text)
    try:
        return _converter().latex_to_text(_BARE_SIGN.sub(r"\\\g<0>", text))
    except RecursionError:
        raise ValueError(worded("the LaTeX is nested too deeply")) from None
    except (IndexError, KeyError, TypeError, AttributeError):  # a command without its arguments
        return _prose(re.sub(r"\\[a-zA-Z]*|\$", "", text))


@cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text

    return LatexNodes2Text()
