"""Citations by author and year: `(Vega et al., 2019a; SALAS; MORA, 2004)`, `Vega (2019, 2021)`."""

import re
from collections.abc import Iterator

import regex

from refmine.checks.citations.marks import Form, Located, Mark
from refmine.checks.entries import UNDATED
from refmine.folding import fold

NO_YEAR = "undated"
#: How far before a year its names are looked for.
_REACH = 160
_UNPUBLISHED = "in press|forthcoming|en prensa|no prelo|sous presse|im Druck"
_YEAR = regex.compile(
    rf"(?<![\w.]|\d[,/])(?:(1[5-9]\d\d|20\d\d)([a-z](?:(?:, ?| [ey&] | and )[a-z](?=[,;)\]]))*)?"
    rf"|{UNDATED}|{_UNPUBLISHED})(?![\p{{L}}%]|\d|[.,]\d{{1,3}}\b)"
)
_PARTICLE = (
    r"(?:d[aeiou]s?|del|della|de l[ao]s?|van|von|de[nr]|ter|la|le|el|al|of|of the|for|on|para)"
)
_WORD = r"(?:[dl]['’]|al-)?[\p{Lu}\p{Lo}][\p{L}\p{M}'’‐-]{0,30}"
_INITIAL = r"\p{Lu}\.(?:-?\p{Lu}\.){0,3}"
_JOINT = rf"(?: ?[,;/] ?| )(?:(?:&|and|[eyи]|et|und) )?(?:{_PARTICLE} ){{0,2}}|&"
_OTHERS = (
    r",? (?:et\.? ?al+(?:ii)?|e cols?|y cols?|& al|u\. ?a|e (?:outros|colaboradores)"
    r"|y (?:otros|colaboradores)|and (?:colleagues|others|co-?workers))\b ?\.?"
)
# These two are matched backwards from a year.
_NAMES = regex.compile(
    rf"(?r)(?<![\p{{L}}'’-])(?P<names>(?:(?:{_INITIAL}|(?:{_WORD})?Jr\.|{_WORD})(?:{_JOINT})){{0,11}}"
    rf"{_WORD}(?:,? {_INITIAL}| Jr\.)?(?P<others>{_OTHERS})?)(?:['’]s?)?(?: ?\[\p{{L}}+\])?"
    r"(?P<gap>(?:\.\.\.|…|\))?[,.;:]?(?: ?[(\[] ?| ?)|,? (?P<word>in|e[mn]|de) \(?)"
)
_SAME_AUTHORS = regex.compile(
    r"(?:(?:[,:] ?(?:pp?\. ?)?\d{1,4}(?:[-–]\d{1,4})?)?\]?(?: ?[,;/] ?| (?:and|[ey&]) )| ?\[)\[? ?"
)
_OPEN = regex.compile(r"(?r)[(\[](?:[^()\[\]\n]|\([^()\n]{0,60}\)|\[[^\[\]\n]{0,60}\]){0,600}")
_CLOSES = re.compile(r" ?(?:[)\];:/\[]|,|\.\)|p\b|apud|and |[ey&] )")
_SPAN_OF_YEARS = re.compile(r" ?[-–—] ?\d| (?:a|to|al|até) \d{4}")
LAW = re.compile(
    r"\b(?:le[iy]|law|decreto(?:-le[iy])?|decree|resolu(?:ção|ción|tion)|portaria|acuerdo|parecer"
    r"|nota técnica|sentencia)(?: [^\W\d][\w/]{1,15}){0,2}? "
    r"(?:n\.? ?[o°º]?\.? ?)?(\d+(?:\.\d{3})*)",
    re.IGNORECASE,
)
_CAPITALISED = regex.compile(_WORD)
_BY_WHOM = regex.compile(rf"\),? (?:de|by|por|von) ({_WORD}(?: {_WORD}){{0,3}})")
_NOT_NAMES_WORDS = (
    "january february march april may june july august september october november december "
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre "
    "janeiro fevereiro marco maio junho julho setembro outubro novembro dezembro figure fig "
    "figura table tabla tabela cuadro quadro in en em since desde year ano ley lei law act "
    "decreto version spring summer autumn fall winter ibid idem"
)
_NOT_NAMES = frozenset(_NOT_NAMES_WORDS.split())


def author_year_marks(text: str) -> Iterator[Located]:
    for law in LAW.finditer(text):
        yield *law.span(), Mark(Form.LAW, law[0], [law[1].replace(".", "")], is_sure=False)
    previous: Located | None = None
    for match in _YEAR.finditer(text):
        start, end = match.span()
        letters = re.findall(r"\b[a-z]\b", re.sub(r" [ey] (?=[a-z])", ",", match[2] or "")) or [""]
        keys = [f"{match[1] or NO_YEAR}{letter}" for letter in letters]
        if previous and (gap := _SAME_AUTHORS.fullmatch(text, previous[1], start)):
            # The second year of `2008 [1975]` is that of another edition.
            form = Form.YEAR if gap[0].strip().endswith(("[", "/")) else previous[2].form
            mark = previous[2]._replace(
                form=form, text=f"{previous[2].names}, {match[0]}", keys=keys
            )
            previous = start, end, mark._replace(is_sure=mark.is_sure and form != Form.YEAR)
        else:
            previous = _named(text, start, end, keys) or _unnamed(text, start, end, keys)
        if previous:
            yield previous


def _named(text: str, start: int, end: int, keys: list[str]) -> Located | None:
    found = _NAMES.match(text, max(0, start - _REACH), start)
    if not found:
        return None
    is_narrative = found["gap"].strip().endswith(("(", "["))
    if fold(_CAPITALISED.findall(found["names"])[-1]) in _NOT_NAMES or (
        "." in found["gap"] and is_narrative and not found["others"]
    ):
        return None
    is_enclosed = is_narrative or _OPEN.match(text, max(0, start - 700), start)
    is_sure = bool(is_enclosed and _CLOSES.match(text, end) and not found["word"])
    is_sure = (is_sure or bool(found["others"])) and not _SPAN_OF_YEARS.match(text, end)
    quoted = text[found.start() : end + (is_narrative and text.startswith((")", "]"), end))]
    around = _names_around(text, found.start(), end) if is_narrative and not found["others"] else ""
    return found.start(), end, Mark(Form.AUTHOR_YEAR, quoted, keys, found["names"], around, is_sure)


def _unnamed(text: str, start: int, end: int, keys: list[str]) -> Located | None:
    """A year in brackets may belong to any name shortly before it: `as Vega has put it (2019)`."""
    if not _OPEN.match(text, max(0, start - 60), start):
        return None
    around = _names_around(text, start, end)
    return start, end, Mark(Form.YEAR, text[start:end], keys, around=around, is_sure=False)


def _names_around(text: str, start: int, end: int) -> str:
    before = text[max(0, start - 2 * _REACH) : start].rpartition("\n")[2]
    after = _BY_WHOM.match(text, end)
    names = [*reversed(_CAPITALISED.findall(before)[-12:]), *([after[1]] if after else [])]
    return "; ".join(names)
