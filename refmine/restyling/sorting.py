"""The order that a style gives its list."""

import re
import unicodedata
from typing import Any

from refmine.restyling.items import copy_of
from refmine.restyling.list_elements import ListCite
from refmine.restyling.marks import without_marks

_WORD = re.compile(r"\d+|[^\W\d_]+")
_NOT_A_LETTER = re.compile("[\u0300-\u036f'’]")
# Letters that Unicode does not decompose.
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


def order_of(section: Any, works: list[Any], as_printed: dict[int, str], locale: str) -> list[int]:
    """The works' indexes. Those in `as_printed` have no fields, and go by that text."""
    order = list(range(len(works)))
    keys = [] if section.sort is None else list(section.sort)
    for key in reversed(keys):
        texts = [_key_text(key, variables) for variables in works]
        if key is keys[0] and "citation-number" not in key.get("variable", key.get("macro")):
            texts = [as_printed.get(index, text) for index, text in enumerate(texts)]
        words = [_collated(text, locale) for text in texts]
        order.sort(key=words.__getitem__, reverse=key.get("sort") == "descending")
        order.sort(key=lambda index: not words[index])  # what lacks the key comes last
    return order


def _key_text(key: Any, variables: Any) -> str:
    if macro := key.get("macro"):
        cite = ListCite(copy_of(variables), sorting=dict(key.attrib))
        return without_marks(key.get_root().macros[macro].render(cite) or "")
    value = variables.get(key.get("variable").replace("-", "_"), "")
    if isinstance(value, list):
        return " ".join(f"{name['family']}, {name.get('given', '')}" for name in value)
    if isinstance(value, dict):
        return value.get("text") or " ".join(str(value.get(p, 0)) for p in ("year", "month", "day"))
    return str(value)


def _collated(text: str, locale: str) -> list[list[str]]:
    """Word by word, without accents, and with numbers by their size.

    Commas part it first, so that `García, Z.` comes before `García López, A.`.
    """
    text = text.casefold().translate(_PLAIN_LETTERS)
    if locale.startswith("es"):
        text = text.replace("ñ", "nzzz")
    text = _NOT_A_LETTER.sub("", unicodedata.normalize("NFKD", text))
    parts = (_WORD.findall(part) for part in text.split(","))
    return [[w.zfill(12) if w.isdigit() else w for w in words] for words in parts if words]
