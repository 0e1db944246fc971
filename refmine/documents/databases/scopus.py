"""Scopus's cited references, which have semicolons between them and sometimes inside.

Before 2023 the year followed the title: `Paz, L., Ríos (2019) Aguas, 26, pp. 240-250`.
Since then it ends the entry: `Paz L., Ríos, Aguas, 26, pp. 240-250, (2019)`.
"""

from collections.abc import Iterator

import regex

from refmine.reference import Reference

_PARTICLE = r"(?:(?:v[ao]n|de[lnrs]?|d[aiou]s?|l[aeo]s?|te[nr]|zu|[ae]l|y|e)[ -]|d['’])"
_WORD = r"\p{Lu}[\p{L}\p{M}'’‐-]{0,40}+"
_SURNAME = rf"{_PARTICLE}{{0,2}}{_WORD}(?: {_PARTICLE}{{0,2}}{_WORD}){{0,4}}"
_NAME = rf"{_SURNAME},? (?:\p{{Lu}}\p{{Ll}}?\.[ -]?){{1,5}}(?:,? ?Jr\.)?"
_STARTS_WITH_NAME = regex.compile(rf"{_NAME}(?:,|$)")
_ONLY_A_NAME = regex.compile(rf"{_NAME}|{_SURNAME}, {_WORD}(?: {_WORD}\.?){{0,3}}")
_YEAR = regex.compile(r"\((?:1[5-9]|20)\d\d\)")
_LAST_YEAR = regex.compile(r", \(\d{4}\)(?:;|$)")
_OLDER_FORM = regex.compile(rf"{_NAME}, .{{0,600}}?\(\d{{4}}\) .{{2,300}}?, (?:\d|pp?\. |,)")
_PAGES = regex.compile(r", pp?\. ?\w?\d|, \d+, ")
_GOES_ON = regex.compile(rf"(?!https?:|www\.|{_PARTICLE})\p{{Ll}}+\b(?![.\p{{Lu}}-])")
_PLACE = regex.compile(rf"{_WORD}(?:,? {_WORD}){{0,2}}(?:: [^,]{{2,60}})?\.?")
# An entity and the end of an old DOI hold a semicolon of their own.
_SEMICOLON = regex.compile(r"(?<!&#?\w{2,6});(?:\s+|$)")
_BARE_SEMICOLON = regex.compile(r"(?<!&#?\w{2,6});(?!2-[\dA-Z#]\b)")
_LINE_END = regex.compile(r";[ \t]*\n\s*")


def looks_like(cell: str) -> bool:
    opening = cell[:5_000]
    older = sum(bool(_OLDER_FORM.match(piece)) for piece in _SEMICOLON.split(opening))
    return older > 1 or len(_LAST_YEAR.findall(opening)) > 1


def cited_in(cell: str) -> Iterator[Reference]:
    if _LINE_END.search(cell):
        entries = _LINE_END.split(cell)
    else:
        pieces = (_SEMICOLON if _SEMICOLON.search(cell) else _BARE_SEMICOLON).split(cell)
        entries = _joined(pieces, years_are_last=bool(_LAST_YEAR.search(cell)))
    texts = (" ".join(entry.split()).strip("; ") for entry in entries)
    return (Reference(text) for text in texts if text)


def _joined(pieces: list[str], *, years_are_last: bool) -> list[str]:
    entries: list[list[str]] = []
    for piece in filter(None, map(str.strip, pieces)):
        if entries and _is_inside(entries[-1], piece[:1_000], years_are_last):
            entries[-1].append(piece)
        else:
            entries.append([piece])
    return ["; ".join(entry) for entry in entries]


def _is_inside(entry: list[str], piece: str, years_are_last: bool) -> bool:
    """Whether the semicolon before this piece is part of the entry so far."""
    last = entry[-1][-1_000:]
    if years_are_last and _LAST_YEAR.search(last):
        return False
    if _ONLY_A_NAME.fullmatch(last) and (len(entry) == 1 or _ONLY_A_NAME.fullmatch(entry[0][:200])):
        return True
    if _STARTS_WITH_NAME.match(piece):
        return False
    if _GOES_ON.match(piece):
        return True
    if _YEAR.search(last):
        return bool(_PLACE.fullmatch(piece))
    # A title was cut: its authors have no year yet, and the rest has the numbers and no authors.
    has_authors = _STARTS_WITH_NAME.match(entry[0]) and "://" not in last
    return bool(
        has_authors
        and _YEAR.search(piece)
        and (_PAGES.search(piece) or not years_are_last)
        and piece[0] != "("
    )
