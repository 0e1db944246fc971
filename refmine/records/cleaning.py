"""Mending what copying does to text. Only records are cleaned, never a reference's own text."""

import html
import re
import unicodedata

_MOJIBAKE = re.compile(r"[ÃÂÐÑ][\x80-\xbf‘-›Œ-ƒ]|â€")
# A bare `&reg` or `&lang` is left alone: it is more often part of an address.
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,8}|#\d{2,6}|#x[\da-fA-F]{2,5});")
_MARKUP = re.compile(
    r"</?(?:i|b|u|em|strong|italic|bold|sc|cite|su[bp])>|</?(?:a|span)(?: [\w-]+=[^<>]{0,400})?>"
    r"|\x1b\[[\d;]{0,12}m"
)
_SUSPECT = re.compile(r"[<ÃÂÐÑ€ﬀ-ﬆ‐‑´０-ｚ]|&\S")
_REPLACEMENTS = str.maketrans(
    dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ")
    | dict.fromkeys([0xAD, 0xFEFF, 0x2060, 0x200B, 0x200E, 0x200F, *range(0x202A, 0x202F)], "")
    | dict.fromkeys(range(0xD800, 0xE000), "\ufffd")
    | {ord("‐"): "-", ord("‑"): "-", ord("´"): "’"}
    | {
        code: unicodedata.normalize("NFKC", chr(code))
        for code in [*range(0xFB00, 0xFB07), *range(0xFF10, 0xFF5B)]
        if chr(code).isalnum()
    }
)
# PDFs leave a soft hyphen both where a word was broken and in place of a range's dash.
_SOFT_DASH = re.compile(r"(?<=\d)\xad(?=\d)")
_PAIRS = {"(": ")", "[": "]", "“": "”", "«": "»", "《": "》", "（": "）"}
_ANY_BRACKET = re.compile(r"[()\[\]“”«»《》（）\"]")
_QUOTES = {'"': '"', "“": "”", "«": "»", "„": "“", "《": "》", "‘": "’"}
_ACCENTS = re.compile("[\u0300-\u036f]")
_OUTER = " *,;:/，；：．。、"


def is_clean(text: str) -> bool:
    """True where `clean` would change nothing, which is quicker to tell than to do."""
    return (
        text.isprintable()
        and "  " not in text
        and not _SUSPECT.search(text)
        and (text.isascii() or unicodedata.is_normalized("NFC", text))
    )


def clean(text: str) -> str:
    """Mend mojibake, entities, ligatures, invisible characters and odd spaces."""
    if _MOJIBAKE.search(text):
        from ftfy import fix_encoding

        text = fix_encoding(text)
    text = _MARKUP.sub("", _ENTITY.sub(lambda match: html.unescape(match[0]), text))
    text = _SOFT_DASH.sub("-", text).replace("\xad ", "").translate(_REPLACEMENTS)
    return unicodedata.normalize("NFC", " ".join(text.split()))


def trim(value: str) -> str:
    """Drop outer punctuation and quotation marks, and give a lone bracket its partner."""
    value = value.strip(_OUTER).lstrip(". ")
    if not _ANY_BRACKET.search(value):
        return value
    inner = value.rstrip(".")
    if inner and _QUOTES.get(inner[0]) == inner[-1] and inner[-1] not in inner[1:-1]:
        return inner[1:-1].strip(_OUTER)
    for opening, closing in _PAIRS.items():
        excess = value.count(opening) - value.count(closing)
        if excess == 1 and opening in (value[0], value[-1]):
            value = value[1:] if value[0] == opening else value[:-1]
        elif excess == 1 and "„" not in value:
            value += closing
        elif excess == -1 and value[-1] == closing:
            value = value[:-1]
    return value.strip(_OUTER)


def with_opening(value: str, previous: str) -> str:
    """Take back a quotation mark or bracket from before the span, if its partner is inside."""
    closing = _PAIRS.get(previous) or _QUOTES.get(previous)
    if closing == previous:
        return previous + value if value[:-1].count(previous) % 2 else value
    is_unopened = closing and value[:-1].count(closing) > value.count(previous)
    return previous + value if is_unopened and previous != "‘" else value


def fold(word: str) -> str:
    """Lower case without accents, for looking words up."""
    if word.isascii():
        return word.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFD", word.lower()))
