"""One BibTeX entry's fields as a CSL record."""

import re
from typing import Any

from bibtexparser.middlewares.names import (
    parse_single_name_into_parts,
    split_multiple_persons_names,
)

from refmine.errors import worded
from refmine.formats.bibtex import latex
from refmine.formats.bibtex.macros import MONTHS
from refmine.formats.record import ET_AL, PERIODICALS
from refmine.reference import CslItem

_TYPES = {
    "article": "article-journal",
    **dict.fromkeys(("book", "mvbook", "booklet", "proceedings", "collection", "manual"), "book"),
    **dict.fromkeys(("incollection", "inbook"), "chapter"),
    **dict.fromkeys(("inproceedings", "conference"), "paper-conference"),
    **dict.fromkeys(("phdthesis", "mastersthesis", "thesis"), "thesis"),
    **dict.fromkeys(("techreport", "report"), "report"),
    **dict.fromkeys(("online", "electronic", "www"), "webpage"),
    **{name: name for name in ("dataset", "software", "patent")},
    **{name: name for name in ("legislation", "standard")},
    **dict.fromkeys(("video", "movie"), "motion_picture"),
    **dict.fromkeys(("audio", "music"), "song"),
    "jurisdiction": "legal_case",
    "letter": "personal_communication",
    "unpublished": "manuscript",
}
#: What `entrysubtype` may say: BibLaTeX's kinds of periodical, or the CSL type of a `@misc`.
_SUBTYPES = {"newspaper": "article-newspaper", "magazine": "article-magazine"} | {
    name: name
    for names in (
        ("legislation", "regulation", "bill", "treaty", "legal_case", "standard", "article"),
        ("dataset", "software", "map", "interview", "speech", "personal_communication"),
        ("webpage", "post", "post-weblog", "motion_picture", "broadcast", "song", "graphic"),
    )
    for name in names
}
_GENRES = {"phdthesis": "PhD thesis", "mastersthesis": "Master's thesis"}
#: Each CSL variable, and the fields that may hold it, best first.
_TEXTS = {
    "title": ("title",),
    "container-title": ("journal", "journaltitle", "booktitle"),
    "collection-title": ("series",),
    "publisher": ("publisher", "school", "institution", "organization"),
    "publisher-place": ("address", "location"),
    "volume": ("volume",),
    "issue": ("number", "issue"),
    "page": ("pages", "eid"),
    "number-of-pages": ("pagetotal", "numpages"),
    "edition": ("edition",),
    "genre": ("type",),
    "event-title": ("eventtitle",),
    "event-place": ("venue",),
    "version": ("version",),
    "ISBN": ("isbn",),
    "ISSN": ("issn",),
    "note": ("note", "howpublished"),
    "language": ("langid", "language"),
}
_ROLES = ("author", "editor", "translator")
FIELDS = frozenset(
    {name for names in _TEXTS.values() for name in names}
    | {*_ROLES, "subtitle", "year", "month", "day", "date", "urldate", "doi", "url", "crossref"}
    | {"entrysubtype"}
)
_LANGUAGES = {
    name: code
    for code, names in {
        "es": "spa spanish español espanol",
        "pt": "por portuguese português portugués brazilian",
        "en": "eng english inglés american british",
        "fr": "fra fre french français francés",
        "de": "deu ger german ngerman deutsch alemán",
    }.items()
    for name in names.split()
}
_PUBLISHING_WORD = re.compile(
    r"(?i)\b(?:press|publi|verlag|univ|[eé]di[tcç]|books?\b|instit|dep(?:t|art)|societ|acad|ltd)"
)
_WHOLE_WORKS = ("book", "thesis", "report", "manuscript")


def to_item(kind: str, key: str, fields: dict[str, str]) -> CslItem:
    """Raises ValueError with a cause written for the user."""
    subtype = _SUBTYPES.get(latex.decode(fields.get("entrysubtype", "")))
    item: CslItem = {"id": key, "type": subtype or _TYPES.get(kind, "document")}
    for variable, names in _TEXTS.items():
        texts = (latex.decode(fields[name]) for name in names if name in fields)
        item[variable] = next(filter(None, texts), "")
    item |= {role: _names(fields[role]) for role in _ROLES if role in fields}
    if shortened := [role for role in _ROLES if fields.get(role, "").endswith(" others")]:
        item["custom"] = {ET_AL: shortened}
    item |= {name.upper(): latex.decode_address(fields.get(name, "")) for name in ("doi", "url")}
    item |= {"issued": _issued(fields), "accessed": _iso_date(fields.get("urldate", ""))}
    item["genre"] = item["genre"] or _GENRES.get(kind)
    item["language"] = _LANGUAGES.get(item["language"].lower(), item["language"])
    item["page"] = re.sub(r" ?[-–—]+ ?", "-", item["page"])
    if subtitle := latex.decode(fields.get("subtitle", "")):
        item["title"] += f": {subtitle}"
    _split_imprint(item)
    _move_by_type(item)
    item = {name: value for name, value in item.items() if value}
    if item.keys() <= {"id", "type"}:
        raise ValueError(worded("the entry has no bibliographic fields"))
    return item


def _move_by_type(item: CslItem) -> None:
    """What `number`, `volume` and `pages` mean depends on the kind of work."""
    if re.fullmatch(r"https?://\S+", item["note"]) and not item["URL"]:
        item["URL"] = item.pop("note")
    if item["type"] == "document" and item["URL"]:
        item["type"] = "webpage"
    if item["type"] in ("report", "patent", "standard", "legislation", "legal_case"):
        item["number"] = item.pop("issue")
    elif item["type"] not in PERIODICALS and item["collection-title"]:
        item["collection-number"] = item.pop("issue") or item.pop("volume")
    if item["type"] in _WHOLE_WORKS:
        if item["type"] == "book":  # its `booktitle` is there for its chapters to inherit
            whole = item.pop("container-title")
            item["title"] = item["title"] or whole
        if re.fullmatch(r"(?:[ivxlc]+ ?[+,] ?)?\d+", item["page"]):
            item["number-of-pages"] = item.pop("page")


def _split_imprint(item: CslItem) -> None:
    """Many databases write "Place: Publisher", or the reverse, in the publisher's field."""
    place, colon, publisher = (part.strip() for part in item["publisher"].partition(": "))
    if colon:
        if _PUBLISHING_WORD.search(place):
            if _PUBLISHING_WORD.search(publisher):
                return
            place, publisher = publisher, place
        item["publisher"] = publisher
        if item["publisher-place"] in ("", publisher):
            item["publisher-place"] = place
    elif item["publisher-place"]:
        item["publisher"] = item["publisher"].removesuffix(f", {item['publisher-place']}")


def _names(value: str) -> list[dict[str, str]]:
    names = []
    for name in split_multiple_persons_names(" ".join(value.split())):
        parts = parse_single_name_into_parts(name, strict=False)
        given, family, suffix = (
            latex.decode(" ".join(words))
            for words in (parts.first, parts.von + parts.last, parts.jr)
        )
        if given:
            names.append(
                {"family": family, "given": given} | ({"suffix": suffix} if suffix else {})
            )
        elif family and family != "others":
            names.append({"literal" if name.startswith("{") else "family": family})
    return names


def _issued(fields: dict[str, str]) -> dict[str, Any] | None:
    if date := _iso_date(fields.get("date", "")):
        return date
    year, month, day = (latex.decode(fields.get(name, "")) for name in ("year", "month", "day"))
    if not re.fullmatch(r"\d{4}", year):
        return {"literal": year} if year else None
    if month[:3].lower() in MONTHS:
        month = str(MONTHS.index(month[:3].lower()) + 1)
    return _iso_date(f"{year}-{month}-{day}")


def _iso_date(text: str) -> dict[str, Any] | None:
    found = re.match(r"\s*(\d{4})(?:-(0?[1-9]|1[0-2])\b(?:-(0?[1-9]|[12]\d|3[01])\b)?)?", text)
    return {"date-parts": [[int(part) for part in found.groups() if part]]} if found else None
