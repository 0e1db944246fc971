"""What some kinds of work state beside the usual fields. The labels call it a note or a number."""

import re

from refmine.records.fields import Fields
from refmine.records.names import split_names
from refmine.records.numbers import expand_pages
from refmine.reference import CslItem

_VERSION = r"(?:(?:r package )?vers(?:i[oó]n|ão)|v\.?) ?(?P<version>\d[\w.-]*)"
#: Each group is named after its CSL variable.
_NOTE = re.compile(
    rf"{_VERSION}"
    r"|(?:esc(?:ala|\.)|scale|échelle|maßstab):? (?P<scale>1 ?: ?\d[\d., ]*)"
    r"|(?:cap(?:[ií]tulo)?|ch(?:ap(?:ter|itre)?)?|kap(?:itel)?)\.? ?(?P<chapter_number>\d+|[ivxl]+)"
    r"|(?P<section>(?:art(?:[ií]culo|igo|icle|s)?\.?|§|se[cç]+(?:ão|i[oó]n)|caderno)"
    r" ?[\dA-Z].{0,30})"
    r"|(?:dire[cç]+(?:ão|ión|tor)|dirigid[ao] por|directed by|dir\.|réal(?:\.|isé par|isation)"
    r"|realização)(?: e roteiro| de)? ?:? (?P<director>.+)"
    r"|(?:produ[cç]+(?:ão|ión|tion)|producida por|produced by)(?: de)? ?:? (?P<producer>.+)"
    r"|(?P<dimensions>\d+ ?min)",
    re.IGNORECASE,
)
_VERSION_STATEMENT = re.compile(_VERSION, re.IGNORECASE)
_CITED_PAGE = re.compile(r"(?:\D{0,18} |p+\.)?(\d{1,4}(?: ?[-–—] ?\d{1,4})?)(?: ?f+)?")
_INTERVIEWER = re.compile(
    r"(entrevist\w+|interview\w*|entre(?:tien|vue)|propos recueillis|depoimento)"
    r"(?: \w+)? (?:by|por|par|a) (.+)",
    re.IGNORECASE,
)
_STANDARD_NUMBER = re.compile(r"((?:[A-Z][A-Za-z]{1,6}[ /-]){1,4}\w?\d[\w.:/-]*\w)(?:[:.,]| [-–]) ")
_FILM_CREDITS = ("director", "producer")
_FILMED = ("motion_picture", "broadcast")
_COURTS_AND_OFFICES = ("legal_case", "patent")


def add_particulars(item: CslItem, fields: Fields, notes: list[str]) -> list[str]:
    """Move into the item what has a variable of its own. Returns the notes that are left."""
    kind = item["type"]
    if version := _VERSION_STATEMENT.fullmatch(item.get("edition", "")):
        item["version"] = version["version"]
        del item["edition"]
    if kind == "interview" and (credit := _INTERVIEWER.fullmatch(item.get("genre", ""))):
        item["genre"], item["interviewer"] = credit[1], split_names(credit[2])
    elif kind == "standard" and (number := _STANDARD_NUMBER.match(item.get("title", ""))):
        item.setdefault("number", number[1])
    elif kind in _COURTS_AND_OFFICES:
        _add_authority(item)
    elif kind == "manuscript" and "number" in item and "publisher" in item:
        item["archive"], item["archive_location"] = item.pop("publisher"), item.pop("number")
    return [note for note in notes if not _take_note(item, fields, note)]


def _add_authority(item: CslItem) -> None:
    author = item.get("author", [{}])[0] if item["type"] == "legal_case" else {}
    if authority := author.get("literal") or item.get("publisher"):
        item["authority"] = authority


def _take_note(item: CslItem, fields: Fields, note: str) -> bool:
    if "page" in item and (page := _CITED_PAGE.fullmatch(note)) and _follows_pages(fields, note):
        item["locator"] = expand_pages(page[1])
        return True
    if not (match := _NOTE.fullmatch(note)) or not match.lastgroup:
        return False
    variable, value = match.lastgroup.replace("_", "-"), match[match.lastgroup]
    # A thesis has a "director" too.
    if variable in item or (variable in _FILM_CREDITS and item["type"] not in _FILMED):
        return False
    item[variable] = split_names(value) if variable in _FILM_CREDITS else value
    return True


def _follows_pages(fields: Fields, note: str) -> bool:
    """In `27 Political Studies 183, 190` the article starts at 183, and 190 is cited."""
    end = fields.stretches["page"][0][1]
    joint = fields.text[end : max(fields.text.find(note, end, end + 6 + len(note)), end)]
    return joint.strip() in (",", "(", "at", ", at") or (joint == " " and note[0].isalpha())
