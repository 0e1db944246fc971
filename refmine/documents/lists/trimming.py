"""What is printed with an entry and is no part of it."""

import re

from refmine.documents.lists.numbering import BULLET
from refmine.documents.service_links import start_of_last_links

_PAGE = r"(?:\d{1,4}|[ivxl]{1,6})"
_PAGES = rf"{_PAGE}(?:(?:,? (?:and|und|et|[ye]) |, ?|[-–]){_PAGE}){{0,60}}"
# What LaTeX's backref package and biblatex add: the pages of this document that cite the entry.
_BACK_REFERENCE = re.compile(
    r" (?:\(?(?:Citado (?:\d+ vezes )?(?:nas?|en(?: las?)?) p[aá]g(?:inas?|s?\.)"
    r"|Cit(?:ed|\.) (?:\d+ times )?on (?:pages?|pp?\.)|Zitiert auf (?:den )?(?:Seiten?|S\.)"
    r"|Cité (?:en |à la |aux )?pages?|Cit(?:ato|\.) a(?:ll[ae])? (?:pagin[ae]|pp?\.))"
    rf" ?{_PAGES}\.?\)?|(?<=[^.] )\((?:vid\. págs?\.|ver pp?\.|siehe S\.|cf\. p\.) ?{_PAGES}\)"
    r"|Nenhuma citação no texto)\.?$",
    re.IGNORECASE,
)
_BARE_PAGES = re.compile(r"(?<=[\w)]{2}\.) \d{1,3}(?:, \d{1,3}){0,60}$")
_LETTER = re.compile(r"^(\W?\d{1,4}\W? ?)?\(?[a-z]\) ")
_LONGEST_TAIL = 400


def of_part(text: str) -> str:
    """One of several references that were run together, without what parted them."""
    return _LETTER.sub(r"\1", text).rstrip(" ;–—|")


def of_list(texts: list[str], *, keeps_links: bool) -> list[str]:
    """Bullets and bare page numbers go only where they are the habit of the whole list."""
    texts = [_without_end(text, _BACK_REFERENCE) for text in texts]
    if not keeps_links:
        texts = [text[: start_of_last_links(text)] for text in texts]
        bare = [_without_end(text, _BARE_PAGES) for text in texts]
        tails = [text[len(rest) :] for text, rest in zip(texts, bare, strict=True) if text != rest]
        if len(tails) > 0.7 * len(texts) and any("," in tail for tail in tails):
            texts = bare
    bullets = [BULLET.match(text) for text in texts]
    if sum(map(bool, bullets)) <= len(texts) / 2:
        return texts
    return [
        (bullet and text[bullet.end() :]) or text
        for text, bullet in zip(texts, bullets, strict=True)
    ]


def _without_end(text: str, pattern: re.Pattern[str]) -> str:
    end = pattern.search(text, max(len(text) - _LONGEST_TAIL, 0))
    return text[: end.start()] if end else text
