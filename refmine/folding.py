"""Comparing texts that are spelt a little differently."""

import re
import unicodedata

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """The text's letters and digits, without case or accents.

    Stored splits depend on it, through `work_key`: its results must never change.
    """
    return _NOT_ALPHANUMERIC.sub("", unicodedata.normalize("NFKD", text).casefold())
