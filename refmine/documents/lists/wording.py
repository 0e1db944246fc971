"""What the words alone say about where a reference starts and ends.

Scores are log-odds: 0 says nothing, and 4 either way is near certainty.
"""

from functools import lru_cache

import regex

YEAR = regex.compile(r"(?<![\d/=-])(?:1[5-9]|20)\d\d(?!\d)")
LABEL = regex.compile(r"\[[^\]\s][^\]]{0,24}\] ?|\(?\d{1,4}(?:[.)]+-?\s*|\s+)(?!\d)|[•·▪■●◦*]\s*")

_PARTICLE = r"(?:(?:v[ao]n|de[lnrs]?|d[aiou]s?|l[aeo]s?|te[nr]|zu|[ae]l|y|e)[ -]|d['’])"
_NAME = r"\p{Lu}[\p{L}\p{M}'’´‐-]{1,40}+"
_SURNAME = rf"{_PARTICLE}{{0,2}}{_NAME}(?: {_PARTICLE}{{0,2}}{_NAME}){{0,3}}"
_OPENINGS = [
    (regex.compile(pattern), score)
    for pattern, score in (
        (
            r"(?:In|En|Em|Dans)(?::| \p{Lu}\.)|(?i:https?:|www\.|doi\b|url\b|is[bs]n\b|pmid"
            r"|dispon[ií]\w+ |available |retrieved |recuperado |ac+es+(?:o"
            r"|ed)\b|consultado |cited\b"
            r"|online[: ]|vol\.|pp?\. ?\d)|S\. ?\d",
            -4.0,
        ),
        (r"[_—–―-]{2,}|[—–―] ?[.,:(]|(?i:ders|dies|idem|id)\.[ ,:]", 3.0),
        (rf"{_SURNAME} ?, ?\p{{Lu}}(?:\.|[ ,;(-]|\p{{Lu}}{{1,2}}[,;])", 2.5),
        (
            rf"{_SURNAME} \p{{Lu}}(?:[.-]{{0,2}} ?\p{{Lu}}){{0,2}}(?:[.,;:]| \(| et al| and | &)",
            2.0,
        ),
        (rf"(?=\P{{Ll}}{{3}}){_SURNAME}(?:[,.;] ?\p{{Lu}}| [(–-])", 2.0),
        (rf"{_SURNAME}, {_NAME}(?![.]?$)", 1.5),
        (rf"(?:\p{{Lu}}\.[ -]?){{1,3}}{_SURNAME}(?:[,.:]| and | et | y | und | &)", 1.0),
        (rf"{_NAME}(?: \p{{Lu}}\.)*+(?: {_SURNAME})?(?:\. \p{{Lu}}| and {_NAME})", 0.5),
        (r"\p{Ll}", -4.0),
        (r"[\d(\[<,.;:&/)]", -3.0),
    )
]
# Most lines of a document are prose that starts so, and need not be tried against the others.
_PLAIN_LOWER = regex.compile(rf"(?!{_PARTICLE}|ders\.|dies\.|idem\.|id\.)\p{{Ll}}")
_NAMES_THEN_YEAR = regex.compile(
    r"[^\d:]{2,150}?(?:\((?:(?:1[5-9]|20)\d\d[a-z]?[),/;]|[sno]\. ?[dfJ]\.?\))"
    r"|[.,] (?:1[5-9]|20)\d\d[a-z]?[.:,] ?[\p{Lu}“\"„‘«])"
)
_ENDINGS = [
    (regex.compile(rf"(?:{pattern})$"), score)
    for pattern, score in (
        (r"(?:https?://|www\.)\S*[^\s,;_=-]", 0.5),
        (
            r"[,;:&(/–‐\xad-]|\b(?:and|und|et|[yeao]|of|the|for|[iI]n|on|to"
            r"|de[lrs]?|d[ao]s?|l[aeo]s?"
            r"|e[lmn]|para|die|von|zur?|für|im|du|di|pp?\.|[vn]\.|[Vv]ol\.)",
            -4.0,
        ),
        (r"\((?:\d{4}[a-z]?|(?i:eds?|orgs?|hrsg|hg|coords?|comps?)\.?)\)\.?", -1.5),
        (r"\b\p{Lu}\.|\bal\.", -1.5),
        (r"[.]", 1.0),
        (r"[\d)\]>]", 0.5),
        (r"\p{L}", -1.5),
    )
]
_LOCATOR = regex.compile(
    r"\d ?[-–] ?\d|\d ?\(\d|\b(?:pp?|[vnS]|[Vv]ol|[Ee]ds?|Hrsg|Hg|[Oo]rgs?|Aufl)\.|\b(?:In|En):"
    r"|https?:|www\.|(?i:\bdoi\b)|\p{Lu}\p{Ll}+ ?: \p{Lu}|\b(?:Press|Verlag|Editor(?:ial|a))\b"
)
_ABOUT_A_PERSON = regex.compile(
    r"[\w.]@\w|\b(?:is (?:an?|the|currently) (?:\w+ ){0,3}(?i:professor|lecturer|researcher|fellow"
    r"|student|candidate|director)|received (?:his|her|the|an?) |(?:[Hh]is"
    r"|[Hh]er) (?:\w+ )?research"
    r"|(?:es|é|est|ist|è) (?i:profes+\w+|do[cu]+tor\w*|investigador\w*"
    r"|licenciad\w|wissenschaftlich\w+"
    r"|ricercat\w+|maître)|(?:Do[cu]tora?|Mestre|Mag[ií]ster"
    r"|Licenciad[oa]) e[mn] \w+ (?:por|pel[ao]) )"
    r"|\b(?:Tel|Fax)[.:]|Creative Commons|©|\bgeb\. \d"
)
_CAPTION = regex.compile(
    r"(?i:tab(?:le|la|ela|elle|leau|\.)|fig(?:ur[ae]|\.)|abb\w*\.?|[cq]uadro) ?\w?\d"
)
_LOWER_WORD = regex.compile(r"(?<!\S)\p{Ll}+(?!\S)")
_WORD = regex.compile(r"\p{L}{3,}")


def opening_odds(text: str) -> float:
    """That a reference starts as this line does."""
    # The full stop of a number that was stripped may be left.
    text = text[:200].removeprefix(". ")
    if _PLAIN_LOWER.match(text):
        return -4.0
    score = next((score for pattern, score in _OPENINGS if pattern.match(text)), -0.5)
    if score > -3 and _NAMES_THEN_YEAR.match(text):
        score += 2.0 if len(_LOWER_WORD.findall(text[:50])) < 4 else 1.0
    return score


def ending_odds(text: str) -> float:
    """That a reference ends as this line does."""
    rest, _, last_word = text[-300:].rpartition(" ")
    if last_word in ("p.", "pp.") and rest[-1:].isdecimal():
        return 1.0
    return _last_word_odds(last_word)


@lru_cache(maxsize=10_000)
def _last_word_odds(word: str) -> float:
    return next((score for pattern, score in _ENDINGS if pattern.search(word)), 0.0)


def unlabelled(text: str) -> str:
    """The text after a list's number, key or bullet."""
    label = LABEL.match(text)
    return text[label.end() :] if label else text


def _lower_case_share(text: str) -> float:
    """Prose is mostly plain lower-case words; references are names, figures and stops."""
    return len(_LOWER_WORD.findall(text)) / (text.count(" ") + 1)


def reference_odds(text: str) -> float:
    """That a whole entry is a reference rather than prose, a caption or an address."""
    body = unlabelled(text)[:1500]
    words = body.count(" ") + 1
    if len(_WORD.findall(body[:300])) < 2 or _CAPTION.match(body):
        return -3.0
    score = min(max(opening_odds(body), -2.0), 2.5) - 1.0
    score += 1.5 if YEAR.search(body) else -1.0
    score += 1.0 if _LOCATOR.search(body) else 0.0
    score -= 4.0 if _ABOUT_A_PERSON.search(body) else 0.0
    if words > 12 and _lower_case_share(body) > 0.55:
        score -= 1.0 + words / 30
    return score - max(words - 80, 0) / 20
