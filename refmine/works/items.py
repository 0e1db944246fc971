"""Records as Crossref, OpenAlex and reference managers give them, to sound CSL items."""

import re
from typing import Any

from refmine.formats.inline import plain_text
from refmine.net.service import listed
from refmine.reference import CslItem
from refmine.works.disagreements import NOTICES, YEARS
from refmine.works.profiles import text_of, words_of, year_of

_LONGEST = 1_000
_MOST_NAMES = 100
_TEXTS = (
    *("title", "container-title", "container-title-short", "collection-title", "event-title"),
    *("volume", "issue", "page", "number", "edition", "genre", "publisher", "publisher-place"),
    *("DOI", "ISBN", "URL", "PMID", "language"),
)
_NAME_PARTS = ("family", "given", "literal", "suffix", "non-dropping-particle", "dropping-particle")
_TYPES = {
    "journal-article": "article-journal",
    "proceedings-article": "paper-conference",
    "posted-content": "article",
    "preprint": "article",
    "dissertation": "thesis",
    "reference-entry": "entry",
    **dict.fromkeys(("book-chapter", "book-section", "book-part"), "chapter"),
    **dict.fromkeys(("monograph", "edited-book", "reference-book", "proceedings"), "book"),
    **dict.fromkeys(
        ("", "other", "component", "journal", "journal-issue", "peer-review", "grant"), "document"
    ),
}
_DOI_PREFIX = re.compile(r"^(?:https?://(?:dx\.)?doi\.org/|doi: ?)", re.IGNORECASE)
_RETRACTED = re.compile(r"(?:RETRACTED(?: ARTICLE| CHAPTER)?|Retracted(?: Article)?|WITHDRAWN): ")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\ud800-\udfff]")


def item_from(record: dict[str, Any]) -> CslItem:
    """From CSL-JSON, or from Crossref's JSON, which is nearly that. Unsound values are dropped."""
    item: CslItem = {name: _text(record, name) for name in _TEXTS if name in record}
    kind, title = _text(record, "type"), item.get("title", "")
    notices = [_text(update, "type") for update in listed(record, "updated-by", dict)]
    notices += map(_plain, listed(record.get("custom"), NOTICES, str))
    if marked := _RETRACTED.match(title):
        title, notices = title[marked.end() :], [*notices, "retraction"]
    # Some publishers put their running head there, in capitals.
    subtitle = _text(record, "subtitle")
    if (
        subtitle
        and not (subtitle.isupper() and not title.isupper())
        and words_of(subtitle) not in words_of(title)
    ):
        title = f"{title}: {subtitle}".lstrip(": ")
    doi = _DOI_PREFIX.sub("", item.get("DOI", ""))
    dates = [record.get(name) for name in ("issued", "published-print", "published-online")]
    years = [year for date in dates if (year := year_of({"issued": date}))]
    issns = listed(record, "ISSN", str) or [text_of(record, "ISSN")]
    custom = {NOTICES: sorted(set(filter(None, notices))), YEARS: sorted({*years} - {*years[:1]})}
    item |= {
        "id": _text(record, "id") or doi,
        "type": _TYPES.get(kind, kind),
        "title": title,
        "DOI": doi,
        "ISSN": _plain(", ".join(dict.fromkeys(issns))),
        "container-title-short": item.get("container-title-short")
        or _text(record, "short-container-title"),
        "number": item.get("number") or _text(record, "article-number"),
        "edition": item.get("edition") or _text(record, "edition-number").lstrip("0"),
        "issued": years and {"date-parts": [_date(dates[0]) or years[:1]]},
        "custom": {name: value for name, value in custom.items() if value},
        **{role: _names(record, role) for role in ("author", "editor")},
    }
    return {variable: value for variable, value in item.items() if value}


def item_from_openalex(work: dict[str, Any]) -> CslItem:
    source = _inner(_inner(work, "primary_location"), "source")
    biblio, kind = _inner(work, "biblio"), text_of(work, "type")
    if kind in ("article", "review", "letter", "editorial", "erratum", "retraction"):
        kind = "paper-conference" if source.get("type") == "conference" else "article-journal"
    people = (_inner(each, "author") for each in listed(work, "authorships", dict))
    names = (text_of(person, "display_name").rpartition(" ") for person in people)
    pages = dict.fromkeys(
        filter(None, (text_of(biblio, "first_page"), text_of(biblio, "last_page")))
    )
    return item_from(
        {
            "id": work.get("id"),
            "type": kind
            if kind in (*_TYPES, "article-journal", "paper-conference", "book", "report", "dataset")
            else "",
            "title": work.get("display_name"),
            "author": [{"family": family, "given": given} for given, _, family in names],
            "issued": work.get("publication_year"),
            "container-title": source.get("display_name"),
            "ISSN": source.get("issn"),
            "volume": biblio.get("volume"),
            "issue": biblio.get("issue"),
            "page": "-".join(pages),
            "DOI": work.get("doi"),
            "custom": {NOTICES: ["retraction"] if work.get("is_retracted") else []},
        }
    )


def _inner(holder: dict[str, Any], key: str) -> dict[str, Any]:
    value = holder.get(key)
    return value if isinstance(value, dict) else {}


def _text(record: dict[str, Any], name: str) -> str:
    return _plain(text_of(record, name)) if name in record else ""


def _plain(text: str) -> str:
    text = text if text.isprintable() else _CONTROLS.sub("", text)
    return plain_text(text[: 20 * _LONGEST])[:_LONGEST]


def _date(date: Any) -> list[int]:
    parts: list[Any] = next(iter(listed(date, "date-parts", list)), [])[:3]
    return parts if all(isinstance(part, int) for part in parts) else []


def _names(record: dict[str, Any], role: str) -> list[dict[str, str]]:
    names = []
    for name in listed(record, role, dict)[:_MOST_NAMES]:
        parts = {part: text for part in _NAME_PARTS if part in name and (text := _text(name, part))}
        if parts := parts or ({"literal": _text(name, "name")} if name.get("name") else {}):
            names.append(parts)
    return names
