"""DOIs and URLs, read from the text itself, since spans often miss or cut them."""

import re
from urllib.parse import unquote

from refmine.records.fields import Fields, Stretch
from refmine.reference import CslItem

_DOI_START = re.compile(r"10\.(?<![\d.]10\.) ?\d{4,9}(?:\.\d+)* ?(?:/|%2[Ff]) ?(?=\S)")
_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S*\w\S*")
_DOI_PAGE = re.compile(r"(?:/(?:abstract|full|fulltext|e?pdf|meta|html)|\.pdf)$")
_NEXT_IDENTIFIER = re.compile(r"[.,;](?:PubMed|PMC?ID|Epub|ISSN:|ISBN:|https?:)|</")
_BEFORE_DOI_IN_URL = re.compile(r"(?:doi[^/]*|article|chapter|book|abs|full|e?pdf)[/=]$", re.I)
_URL_START = re.compile(r"(?:[Hh]ttps?|HTTPS?|ftp) ?: ?// ?(?=\w)|www\.(?=\w)")
_URL = re.compile(r"(?:https?|ftp)://[\w-]+(?:[.:@][\w-]+)+(?:[/?#]\S*)?", re.IGNORECASE)
_BARE_HOST = re.compile(r"[\w-]+(?:\.[\w-]+)*\.[a-z]{2,12}(?:/\S*)?")
_RESOLVER = re.compile(r"\w+://(?:dx\.|www\.)?doi\.org\b", re.IGNORECASE)
_RUN = re.compile(r"[^\s\"“”«»，。；（）]*")
_SPACED_RUN = re.compile(r"\s{1,3}([^\s\"“”«»，。；（）]+)")
_NOT_A_PART = re.compile(
    r"[(\[<]|https?:|www\.|(?:doi|pmc?id|pmc|issn|isbn|arxiv|epub)|(?:19|20)\d\d[a-z]?[.,;)]*$"
    r"|\d+ ?pp?\.?$",
    re.IGNORECASE,
)
_URL_END = re.compile(r">|\[(?=\D)|[.,;](?=Ac+es+|Consult|Recuper|Retriev)")
_INSIDE_ADDRESS = re.compile(r"\d|\w[/=_.]\w")
_OPENING = {")": "(", "]": "[", ">": "<", "}": "{"}
NUMERIC_LABELS = ("year", "volume", "issue", "page")
_MISTAKEN_LABELS = (*NUMERIC_LABELS, "isbn", "issn", "identifier")


def add_addresses(item: CslItem, fields: Fields) -> None:
    text = fields.text
    urls = []
    if "//" in text or "www." in text:
        end = 0
        while match := _URL_START.search(text, end):
            end = _end_of_address(fields, match.end())
            urls.append((match.start(), end))
    if "10." in text:
        _add_doi(item, fields, urls)
    for stretch in urls or fields.stretches.get("url", []):
        url = _url(_squeezed(fields, stretch))
        fields.discard_inside(stretch, _MISTAKEN_LABELS)
        if url and not ("DOI" in item and _RESOLVER.match(url)):
            item.setdefault("URL", url)


def _add_doi(item: CslItem, fields: Fields, urls: list[Stretch]) -> None:
    for match in _DOI_START.finditer(fields.text):
        start = match.start()
        stretch = start, _end_of_address(fields, match.end())
        doi = _squeezed(fields, stretch)
        if any(first < start < last for first, last in urls):
            is_labelled = fields.label_at(start) == "doi"
            lead = fields.text[max(start - 30, 0) : start].rstrip()
            if not is_labelled and not _BEFORE_DOI_IN_URL.search(lead):
                continue
            doi = _DOI_PAGE.sub("", _trim_end(re.split(r"[?&]|#(?=\w)", doi)[0]))
        doi = _NEXT_IDENTIFIER.split(doi)[0]
        if _DOI.fullmatch(doi := _trim_end(unquote(doi).replace("–", "-")).rstrip("/")):
            item["DOI"] = doi
            fields.discard_inside(stretch, _MISTAKEN_LABELS)
            return


def _end_of_address(fields: Fields, position: int) -> int:
    """Follow an address over the spaces that line breaks left in it."""
    text = fields.text
    run = _RUN.match(text, position)
    end = run.end() if run else position
    while (part := _SPACED_RUN.match(text, end)) and _continues(fields, text[end - 1], part):
        end = part.end()
    return end


def _continues(fields: Fields, last: str, match: re.Match[str]) -> bool:
    part = match[1]
    if last in ">,;]" or _NOT_A_PART.match(part) or not part.strip(".,;:-–/|"):
        return False
    label = fields.label_at(match.start(1))
    if label in ("doi", "url"):
        is_word = part.rstrip(".,:").isalpha()
        return not is_word or last in "-_=" or (last in "./" and part.islower())
    if label is not None and (match.end() < len(fields.text) or label not in NUMERIC_LABELS):
        return False
    is_open = last in "-_=" or (last in "./" and not part[0].isupper())
    is_day = len(part) <= 2 and match.end() < len(fields.text)
    return is_open and not is_day and bool(_INSIDE_ADDRESS.search(part))


def _squeezed(fields: Fields, stretch: Stretch) -> str:
    return fields.cleaned(fields.text[stretch[0] : stretch[1]]).replace(" ", "")


def _url(address: str) -> str | None:
    address = _trim_end(_URL_END.split(address.lstrip("<(["), maxsplit=1)[0])
    if _BARE_HOST.fullmatch(address):
        address = f"http://{address}"
    if not _URL.fullmatch(address):
        return None
    scheme, _, rest = address.partition(":")
    return f"{scheme.lower()}:{rest}"


def _trim_end(address: str) -> str:
    """Drop the sentence's punctuation, and brackets that the address did not open."""
    excess = {last: address.count(last) - address.count(first) for last, first in _OPENING.items()}
    end = len(address)
    while end and ((last := address[end - 1]) in ".,;:'’．" or excess.get(last, 0) > 0):
        excess[last] = excess.get(last, 0) - 1
        end -= 1
    return address[:end]
