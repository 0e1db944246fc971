"""Volume, issue, pages, page count and edition."""

import re

from refmine.records.cleaning import fold, trim
from refmine.records.fields import Fields
from refmine.reference import CslItem

_DASH = re.compile(r" ?[-‐-―−~～]+ ?")
_PLAIN_RANGE = re.compile(r"(\d+)[-–](\d+)")
_RANGE = re.compile(r"(?<![\w.-])([A-Za-z]{0,3})(\d{1,9})-([A-Za-z]{0,3})(\d{1,9})(?![\w-]|\.\d)")
_WORDED_RANGE = re.compile(r"^(\d+) (?:(?:a|à|al|to|bis) )?(\d+)$")
_PAGE_WORDS = r"pp?|pgs?|p[aá]gs?|pages?|p[aá]ginas?|seiten?|стр"
_PAGE_MARKER = re.compile(rf"^(?:(?i:{_PAGE_WORDS})(?:\.|\b)|[SСсCc]\.|pp?(?=\d))[ .:]*")
_MARKED_AS_PAGE = re.compile(rf"\b(?i:{_PAGE_WORDS}|[sс])[ .:]*$")
_COUNT_UNIT = rf" ?(?:(?i:{_PAGE_WORDS})|f|fls?|folhas|h|hojas|leaves|S|с|页)(?![\w-])"
_COUNT = re.compile(
    rf"(?<![\w–-])(?<!\d\.)(?:[xvilXVIL]+ ?[-+,] ?)?(\d{{1,4}}){_COUNT_UNIT}(?![.:]? ?\d)\.?"
)
_UNIT_FOLLOWS = re.compile(rf"{_COUNT_UNIT}(?![.:]? ?\d)")
_ARTICLE_NUMBER = re.compile(r"(?:Article|Art[ií]culo|Artigo) (?:[Nn]o\.? )?(\w+)")
_VOLUME_MARKER = re.compile(
    r"^(?:v|vol|volumen?|t|tom[eo]|bd|band|jg|jahrgang|año|ano|т|том)(?:\.|\b)[ .:]*(?=\w)"
    r"|^第|\.? ?(?:jg|jahrgang|bd|band|卷)\.?$",
    re.IGNORECASE,
)
_ISSUE_MARKER = re.compile(
    r"^(?:n\.? ?[º°]|№|#|第|(?:n|nos?|nro?|n[uú]m|n[uú]m[eé]ro|number|issue|heft|h|fasc|вып)\b)"
    r"[ .:]*(?=\w)|期$",
    re.IGNORECASE,
)
_ISSUE_WORDS = r"(?:№|\b(?:n\.? ?[º°]|no?\.|núm\.|Heft)) ?"
# Vancouver writes `2011;(106):48` for a journal that has no volumes.
_MARKED_AS_ISSUE = re.compile(rf"(?:{_ISSUE_WORDS}|; ?\()$")
_MARKED_ISSUE = re.compile(rf"{_ISSUE_WORDS}(\d{{1,4}})\b")
_PART = re.compile(r"(?:Pt|Part)\.? \d+")
_PAGE_BEFORE_YEAR = re.compile(r", (\d{1,6}) \((\d{4})\)")
_VOLUME_AND_ISSUE = re.compile(r"(\w+) ?(?:[(（](.+)[)）]|,? ((?i:supp?l).*))")
_SUPPLEMENT = re.compile(
    r"(?<![^\W\d])(?P<word>supp?l(?:[eé]ment(?:o|um)?)?)(?![^\W\d])"
    r"\.? ?(?P<number>\d{1,3}[A-Z]?\b)?",
    re.I,
)
_EDITION_NUMBER = re.compile(
    r"(\d{1,3})\.? ?(?:st|nd|rd|th|[ªº°aeo]|è?me|ère|[dtrmvn][ao]|era|-е)?\.?"
    r"(?: ?(?:[eé]d\w*|aufl\w*|изд\w*|版))?\.?",
    re.IGNORECASE,
)
_ORDINAL_NAMES = (
    "first primera primeira premiere erste prima",
    "second segunda deuxieme seconde zweite seconda",
    "third tercera terceira troisieme dritte terza",
    "fourth cuarta quarta quatrieme vierte",
    "fifth quinta cinquieme funfte",
)
_ORDINALS = {name: str(n) for n, names in enumerate(_ORDINAL_NAMES, 1) for name in names.split()}


def relabel_numbers(fields: Fields) -> None:
    """Correct labels that the text around a number contradicts."""
    _relabel_first_page(fields)
    if "container-title" in fields.stretches and "issue" not in fields.stretches:
        _relabel_marked_issue(fields)


def _relabel_marked_issue(fields: Fields) -> None:
    """A genre or note that is only `№ 4` or `Pt 1` is the container's issue."""
    for label in ("genre", "note"):
        for stretch in fields.stretches.get(label, ()):
            if match := _MARKED_ISSUE.fullmatch(fields.text, *stretch):
                fields.discard_inside(stretch, (label,))
                fields.stretches["issue"] = [match.span(1)]
                return
            if "volume" in fields.stretches and _PART.fullmatch(fields.text, *stretch):
                fields.discard_inside(stretch, (label,))
                fields.stretches["issue"] = [stretch]
                return


def _relabel_first_page(fields: Fields) -> None:
    """In physics' `81, 1893 (1997)` the middle number is a page, however like a year it looks."""
    if "page" in fields.stretches or "volume" not in fields.stretches:
        return
    if match := _PAGE_BEFORE_YEAR.match(fields.text, fields.stretches["volume"][0][1]):
        fields.discard_inside(match.span(), ("issue",))
        fields.stretches |= {"page": [match.span(1)], "year": [match.span(2)]}


def add_numbers(item: CslItem, fields: Fields) -> None:
    volume = _number(fields.first("volume"), _VOLUME_MARKER)
    issue = _number(fields.first("issue"), _ISSUE_MARKER)
    if not issue and not volume.isdigit() and (match := _VOLUME_AND_ISSUE.fullmatch(volume)):
        volume, issue = match[1], match[2] or match[3]
    if not issue:
        volume, issue = _unlabelled_issue(volume, fields)
    if "upl" in fields.text or "upp" in fields.text or "UP" in fields.text:
        issue = _take_supplement(item, fields, issue)
    if volume:
        item["volume"] = volume
    if issue:
        item["issue"] = issue
    _add_pages(item, fields)
    if "edition" in fields.stretches and (edition := _edition(trim(fields.first("edition")))):
        item["edition"] = edition


def _take_supplement(item: CslItem, fields: Fields, issue: str) -> str:
    """Styles print no `supplement`, so one that stands for the issue stays there too, in words."""
    numbers = fields.stretches.get("volume", []) + fields.stretches.get("issue", [])
    if not numbers:
        return issue
    found = _SUPPLEMENT.search(fields.text, max(min(numbers)[0] - 12, 0), max(numbers)[1] + 18)
    if not found or fields.label_at(found.start()) in ("title", "container-title"):
        return issue
    words = found[0].rstrip(" .,") if fields.label_at(found.end() - 1) != "page" else found["word"]
    number = found["number"] if words != found["word"] else None
    item["supplement"] = number or words
    if "issue" not in fields.stretches or fields.stretches["issue"][0][0] >= found.start():
        if not issue and not number:
            return ""
        return words if issue in ("", number) or _SUPPLEMENT.match(issue) else issue
    return _SUPPLEMENT.sub("", issue).strip(" ,(-") or words


def _unlabelled_issue(volume: str, fields: Fields) -> tuple[str, str]:
    """A marker such as `№` outranks the label, and needs none."""
    if volume and _MARKED_AS_ISSUE.search(fields.before(fields.stretches["volume"][0])):
        return "", volume
    if "container-title" in fields.stretches and (match := _MARKED_ISSUE.search(fields.rest)):
        return volume, match[1]
    return volume, ""


def take_page_count(item: CslItem, text: str) -> str:
    """Move a page count such as `312 p.` from the text to the item; returns what is left."""
    if match := _COUNT.search(text):
        item.setdefault("number-of-pages", match[1])
        return text[: match.start()] + text[match.end() :]
    return text


def expand_pages(pages: str) -> str:
    """`153–60` as `153-160`, and `S181-90` as `S181-S190`."""
    if match := _PLAIN_RANGE.fullmatch(pages):
        return f"{match[1]}-{_last_page(match[1], match[2])}"
    pages = _DASH.sub("-", trim(_PAGE_MARKER.sub("", trim(pages))).rstrip("."))
    return _RANGE.sub(_expand_range, _WORDED_RANGE.sub(r"\1-\2", pages))


def _add_pages(item: CslItem, fields: Fields) -> None:
    for stretch in fields.stretches.get("page", ()):
        value = fields.cleaned(fields.text[stretch[0] : stretch[1]])
        if not _PLAIN_RANGE.fullmatch(value) and not _MARKED_AS_PAGE.search(fields.before(stretch)):
            # A page count, labelled as a page by mistake.
            unit = _UNIT_FOLLOWS.match(fields.text, stretch[1])
            if count := _COUNT.fullmatch(value + unit[0] if unit else value):
                item["number-of-pages"] = count[1]
                continue
        if article := _ARTICLE_NUMBER.fullmatch(value):
            item.setdefault("number", article[1])
        elif "page" not in item and (pages := expand_pages(value)):
            item["page"] = pages
    take_page_count(item, fields.rest)


def _expand_range(match: re.Match[str]) -> str:
    prefix, first, last_prefix, last = match.groups()
    if last_prefix and last_prefix != prefix:
        return match[0]
    return f"{prefix}{first}-{prefix}{_last_page(first, last)}"


def _last_page(first: str, last: str) -> str:
    if len(last) >= len(first):
        return last
    whole = first[: -len(last)] + last
    return whole if whole >= first else last


def _number(value: str, marker: re.Pattern[str]) -> str:
    if not value or (value.isalnum() and value.isascii()):
        return value
    value = trim(value)
    if value.startswith("(") and value.endswith(")"):
        value = value[1:-1]
    return _DASH.sub("-", marker.sub("", value)).strip(". ")


def _edition(statement: str) -> str:
    """A bare number where the statement says no more, since styles add their own word."""
    if match := _EDITION_NUMBER.fullmatch(statement):
        return match[1]
    ordinal, _, rest = fold(statement).partition(" ")
    is_plain = rest.startswith(("ed", "aufl")) and " " not in rest
    return _ORDINALS[ordinal] if is_plain and ordinal in _ORDINALS else statement
