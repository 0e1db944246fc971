"""Which CSL type a reference is."""

import re

from refmine.records import kind_words as words
from refmine.records.fields import Fields
from refmine.reference import CslItem

# GB/T 7714 states the type in brackets after the title.
_CODE = re.compile(r"[\[［]([JMCDRNPS]|EB|DB|DS|CP)(?:/[A-Z]{2})?[\]］](?=[.．。/]|$)")
_CODES = {
    "J": "article-journal",
    "M": "book",
    "C": "paper-conference",
    "D": "thesis",
    "R": "report",
    "N": "article-newspaper",
    "P": "patent",
    "S": "standard",
    "EB": "webpage",
    "DB": "dataset",
    "DS": "dataset",
    "CP": "software",
}
_OF_BOOKS = {"number-of-pages", "editor", "collection-title"}
_IN = re.compile(r"\b(?:[IiEe]n|IN|[Ee]m|[Dd]ans)\b(?! l[ií])")
_SECTION_PAGE = re.compile(r"[A-Z]-?\d\d?|\d\d?[A-Z]")
_FILM_CREDIT = re.compile(r"\((?:Dire[ct]+ora?s?|Réalisat\w+)\)|\bDireção:")


def item_type(item: CslItem, fields: Fields, notes: list[str]) -> str:
    text = fields.text
    if ("[" in text or "［" in text) and (code := _CODE.search(text)):
        is_part = code[1] == "M" and "container-title" in item
        return "chapter" if is_part else _CODES[code[1]]
    container = item.get("container-title", "").lower()
    is_numbered = "volume" in item or "issue" in item
    if official := _official_type(item, container, is_numbered):
        return official
    if "archive" in item and (not container or "arxiv" in container or container == "corr"):
        return "article"
    if not (container and is_numbered) and (
        stated := _stated_type(item, fields, notes) or _type_by_home(item, fields, container)
    ):
        return stated
    if container:
        return _type_of_part(item, fields, container, is_numbered)
    if "publisher" in item or "ISBN" in item or "edition" in item:
        is_site = "URL" in item and not item.keys() & {"publisher-place", "ISBN", "edition"}
        return "webpage" if is_site and "accessed" in item else "book"
    if "volume" in item and "page" in item and "publisher-place" not in item:
        return "article-journal"
    if "location" in fields.stretches or item.keys() & _OF_BOOKS:
        return "book"
    return "webpage" if "URL" in item else "document"


def _official_type(item: CslItem, container: str, is_numbered: bool) -> str | None:
    """Laws, rulings and standards, which no person signs."""
    author = item["author"][0] if "author" in item else {"literal": ""}
    if "literal" not in author:
        return "legislation" if "ficial" in container and words.GAZETTE.search(container) else None
    title, body = item.get("title", ""), author["literal"].lower()
    is_between_parties = words.PARTIES.fullmatch(title) and (not body or words.COURT.search(body))
    if is_between_parties or words.RULING.match(title.lower()):
        return "legal_case"
    if words.GAZETTE.search(container):
        return "legislation"
    if container and is_numbered:
        return None
    if words.LAW.match(title.lower()) or words.LAW.match(body):
        return "legislation"
    names = (title, item.get("number", ""), author["literal"])
    if any(map(words.STANDARD.match, names)) or (
        words.STANDARDS_BODY.search(body) and ("number" in item or title[:2].isupper())
    ):
        return "standard"
    return None


def _stated_type(item: CslItem, fields: Fields, notes: list[str]) -> str | None:
    """The kind of work, where the reference names it."""
    genre = item.get("genre", "").lower()
    # The series of a chapter's book says nothing of the chapter.
    series = "" if "container-title" in item else item.get("collection-title", "")
    if item.get("container-title", "").lower() in words.NETWORKS:
        return "post"
    if words.THESIS_STATEMENT.search(f"({genre.removeprefix('unpublished ')}"):
        return "thesis"
    said = " ".join([genre, *notes, item.get("number", ""), series, fields.rest]).lower()
    if (match := words.GENRES.search(said)) and (kind := match.lastgroup):
        if kind == "interview" and "container-title" in item and "title" in item:
            return None  # It is cited as the article that prints it.
        return kind.replace("_", "-") if kind in words.HYPHENATED_TYPES else kind
    if genre in words.WHOLE_GENRES:
        return words.WHOLE_GENRES[genre]
    return "thesis" if words.THESIS_STATEMENT.search(fields.text.lower()) else None


def _type_by_home(item: CslItem, fields: Fields, container: str) -> str | None:
    """The kind of work that its repository, archive or number implies."""
    home, number = item.get("publisher", container).lower(), item.get("number", "")
    if ("DOI" in item or "URL" in item) and words.DATA_REPOSITORY.search(home):
        return "dataset"
    if words.VIDEO_SITE.search(item.get("URL", container)) or _FILM_CREDIT.search(fields.text):
        return "motion_picture"
    if words.PATENT_NUMBER.match(number):
        return "patent"
    if number and (words.SHELF_MARK.search(number.lower()) or words.ARCHIVE.search(home)):
        return "manuscript"
    if "ssrn.com" in item.get("URL", "") and not container:
        return "article"
    return "report" if number and "genre" in item and not container else None


def _type_of_part(item: CslItem, fields: Fields, container: str, is_numbered: bool) -> str:
    is_daily = "issued" in item and len(item["issued"]["date-parts"][0]) == 3
    if is_daily and _is_newspaper(item, container):
        return "article-newspaper"
    if words.PAPER_SERIES.search(container) and not ("volume" in item and "page" in item):
        return "report"
    if words.MEETING.search(container):
        return "article-journal" if _is_serial(item, fields, container) else "paper-conference"
    if "issue" in item and "editor" not in item:
        return "article-journal"
    is_journal = words.JOURNAL.search(container)
    if "editor" in item or "ISBN" in item:
        return "article-journal" if is_journal else "chapter"
    if "publisher" in item and (not is_numbered or _IN.search(fields.rest)):
        is_site = "URL" in item and "page" not in item and "publisher-place" not in item
        return "article-journal" if is_journal else "webpage" if is_site else "chapter"
    if is_numbered or "ISSN" in item or is_journal:
        return "article-journal"
    if words.NEWSPAPER.fullmatch(container) or (is_daily and not item.keys() & {"URL", "DOI"}):
        return "article-newspaper"
    if _IN.search(fields.before(fields.stretches["container-title"][0])):
        return "chapter"
    return "webpage" if "URL" in item and not item.keys() & {"page", "DOI"} else "article-journal"


def _is_serial(item: CslItem, fields: Fields, container: str) -> bool:
    """Many journals are called the proceedings of a society, or of a yearly meeting."""
    if "issue" in item or "volume" not in item:
        return "issue" in item
    if "editor" in item:
        return False
    if words.LEARNED_SOCIETY.search(container):
        return True
    is_bare = not item.keys() & {"publisher", "publisher-place"}
    is_abbreviated = not words.LINKING_WORD.search(container)
    return is_bare and is_abbreviated and "page" in item and not _IN.search(fields.rest)


def _is_newspaper(item: CslItem, container: str) -> bool:
    if "DOI" in item or words.JOURNAL.search(container) or "editor" in item:
        return False
    is_named = words.NEWSPAPER.fullmatch(container) or words.DAILY.search(container)
    return bool(
        is_named or ("publisher-place" in item and _SECTION_PAGE.fullmatch(item.get("page", "")))
    )
