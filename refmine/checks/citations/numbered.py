"""Citations by number: `[3]`, `(1, 4-6)`, `as shown¹²`, and by label: `[Knu97]`."""

import re
from collections.abc import Callable, Iterator, Sequence

import regex

from refmine.checks.citations.marks import Form, Located, Mark

_LONGEST_RANGE = 60
_MOST_FIGURES = 12
_DASH = "[-‐-―−]"
_RUN = rf"\d{{1,3}}(?: {{0,2}}(?:[,;]|{_DASH}{{1,2}}| (?:and|[ye&]) ) {{0,2}}\d{{1,3}}){{0,40}}+"
_LOCATOR = r"(?:(?:, ?| )(?:p|pp|pág|cap|ch|sec|fig|th|§)[^\[\]()]{1,30}|: ?[\d–-]{1,9})?"
_ENCLOSED = {
    Form.BRACKETS: regex.compile(
        rf"\[ ?({_RUN}){_LOCATOR} ?\](?: ?{_DASH} ?\[(\d{{1,3}})\])?", regex.IGNORECASE
    ),
    Form.PARENTHESES: regex.compile(rf"\( ?({_RUN}){_LOCATOR} ?\)(?: ?{_DASH} ?\((\d{{1,3}})\))?"),
}
_LABEL = r"\p{Lu}[\p{L}+]{1,7}\d\d[a-z]?"
_LABELS = regex.compile(rf"\[({_LABEL}(?:[,;] ?{_LABEL}){{0,20}}){_LOCATOR}\]")
_RAISED_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻˒", "0123456789-,")
_SUPERSCRIPT = re.compile(r"[⁰¹²³⁴-⁹](?:[⁰¹²³⁴-⁹]|[⁻˒,–-] ?(?=[⁰¹²³⁴-⁹])){0,80}")
_TOUCHING_RUN = rf"\d{{1,3}}(?:(?:, ?| , |{_DASH}| {_DASH} )\d{{1,3}}(?![\d%])){{0,40}}+"
_BARE = re.compile(rf"(?<![\d/=<>±×+#$(\[_^{{])(?<!{_DASH}){_TOUCHING_RUN}(?![\w%/°º]|[.:]\d|-\w)")
_AFTER_YEAR = re.compile(rf"(?<=\b(?:19|20)\d\d){_TOUCHING_RUN}(?=[.,;] | )")
_AFTER_WORD = regex.compile(r"(?r)(?:\p{L}\p{Ll}{2}|[)\]”\"’»])[.,;:?!]?[”\"’»]?$")
_AFTER_OTHER = regex.compile(r"(?r)(?:\p{L}{2}|[\p{L}%] ?[.,;:]|\b\d{4}[.,]|\p{L}-?\d+[.,]|%)$")
_NUMBERED_THING = re.compile(
    r"\b(?:fig(?:ur[ae])?|tab(?:le|la|ela)?|[cq]uadro|chart|graph|gráfic[ao]|eq(?:uation|uação)?"
    r"|ecuación|sec(?:tion|ción)?|seção|cap(?:ítulo)?|chapter|pp?|p[aá]g(?:e|ina)?|v|vol|n[o°º]?"
    r"|art|grupo|group|t[yi]p[eo]|day|d[ií]a|fase|phase|step|anexo|item|foto|photo)s?\.? ?$",
    re.IGNORECASE,
)
_AFTER_STOP = regex.compile(r"(?r)(?:\D[.,;:]|\d{4}\.)[”\"’»]? $")
_CLAUSE_END = regex.compile(r" ?(?:[.,;:)](?!\d)|\n|$)")
_NEXT_SENTENCE = regex.compile(r" ?(?:\n|$)| \p{Lu}")


def numbered_marks(text: str, raised: Callable[[int], Sequence[str]]) -> Iterator[Located]:
    """`raised(offset)` gives the superscripts of the printed line that holds that offset."""
    for form, pattern in _ENCLOSED.items():
        for match in pattern.finditer(text):
            if keys := _numbers(f"{match[1]}-{match[2]}" if match[2] else match[1]):
                # `12 (40)` is a count with its percentage, and `x[2]` an index.
                before = text[max(0, match.start() - 14) : match.start()]
                is_count = form is Form.PARENTHESES and re.search(r"\d ?$", before)
                is_other = (
                    is_count or _NUMBERED_THING.search(before) or re.search(r"\b[a-z]$", before)
                )
                yield *match.span(), Mark(form, match[0], keys, is_sure=not is_other)
    for match in _LABELS.finditer(text):
        yield *match.span(), Mark(Form.BRACKETS, match[0], re.split(r"[,;] ?", match[1]))
    for found in _SUPERSCRIPT.finditer(text):
        if keys := _numbers(found[0].translate(_RAISED_DIGITS)):
            is_power = re.search(
                r"(?:\d|\b[a-z]{1,2})$", text[max(0, found.start() - 3) : found.start()]
            )
            yield *found.span(), Mark(Form.RAISED, found[0], keys, is_sure=not is_power)
    for found in _AFTER_YEAR.finditer(text):
        if keys := _numbers(found[0]):
            yield *found.span(), Mark(Form.RAISED, found[0], keys, is_sure=False)
    for found in _BARE.finditer(text):
        if mark := _bare(text, found, raised(found.start())):
            yield *found.span(), mark


def _bare(text: str, match: re.Match[str], superscripts: Sequence[str]) -> Mark | None:
    before, keys = text[max(0, match.start() - 14) : match.start()], _numbers(match[0])
    if not keys:
        return None
    if before.endswith((" ", ".")) and _NUMBERED_THING.search(before):
        is_high = int(keys[0]) > _MOST_FIGURES and not before.endswith((".", ". "))
        return Mark(Form.SPACED, match[0], keys, is_sure=False) if is_high else None
    quoted = " ".join(text[max(0, match.start() - 30) : match.end()].split()[-3:])
    if _AFTER_WORD.search(before) or (before.endswith(("al.", " ")) and keys[0] in superscripts):
        return Mark(Form.RAISED, quoted, keys)
    if _AFTER_OTHER.search(before):
        return Mark(Form.RAISED, quoted, keys, is_sure=before.endswith((".", ",")))
    if not before.endswith(" "):
        return None
    if before.endswith(("al. ", "al ", "” ")) or (
        _NEXT_SENTENCE.match(text, match.end())
        if _AFTER_STOP.search(before)
        else _CLAUSE_END.match(text, match.end()) and regex.search(r"[\p{L})”%] $", before)
    ):
        return Mark(Form.SPACED, quoted, keys)
    is_after_word = regex.search(r"\p{L}{4}[.,;]? $", before)
    return Mark(Form.SPACED, quoted, keys, is_sure=False) if is_after_word else None


def _numbers(run: str) -> list[str]:
    """Empty for a run that cannot be a citation, such as the interval `0, 1`."""
    numbers: list[int] = []
    for first, last in re.findall(rf"(\d+)(?: *{_DASH}+ *(\d+))?", run):
        start, end = int(first), int(last or first)
        if first.startswith("0") or not start <= end <= start + _LONGEST_RANGE:
            return []
        numbers += range(start, end + 1)
    return [str(number) for number in numbers]
