"""A reference's CSL record as plain values, which is how the writers want it."""

import re
import unicodedata
from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from refmine.records import add_record
from refmine.reference import CslItem, Label, Reference

ROLES = ("author", "editor", "translator")
PERIODICALS = frozenset({"article-journal", "article-magazine", "article-newspaper"})
#: What BibTeX, JATS, TEI and the tables all have a field for.
COMMON = frozenset(
    (
        *(*ROLES, "container-title", "collection-title", "collection-number", "volume", "issue"),
        *("supplement", "supplement-number", "number", "edition", "genre"),
        *("publisher", "publisher-place"),
    )
)
#: Under a record's `custom`: the roles whose names ended in "et al.".
ET_AL = "et-al"

#: What every format has a place for, and what only describes the citing list.
_NO_REMARK = {
    *("id", "type", "custom", "language", "locator", "year-suffix", "citation-number", "accessed"),
    *("title", "status", "note", "page", "DOI", "URL", "ISBN", "ISSN", "PMID", "PMCID"),
}
_BREAKS = re.compile(r"[ \t-\r\x1c-\x1f\x85\u2028\u2029]+")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PAGE_RANGE = re.compile(r"(\w+) ?[-–] ?(\w+)")
_SUPPLEMENT = re.compile(r"supp?l", re.IGNORECASE)
_PAGES = re.compile(r"([^\W_]+)(?:(?: ?[-–,;+&] ?[^\W_]+)*? ?[-–,;+&] ?([^\W_]+))?")
# With an `e`, a leading zero or more digits than a volume has pages: e1234, eaau2141, 052301.
_ARTICLE_NUMBER = re.compile(r"e[a-z]{0,3}\d{2,}\w*|0\d{3,}|\d{6,}|[A-Za-z]{1,4}\d{5,}")


def printable(text: str) -> str:
    """With U+FFFD for each character that XML cannot hold."""
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def one_line(text: str) -> str:
    """Printable and composed, with single spaces: text that reading a file again leaves alone."""
    if not text.isprintable() or "  " in text:
        text = printable(_BREAKS.sub(" ", text.replace("\ufeff", "")))
    return unicodedata.normalize("NFC", text.strip())


def item_of(reference: Reference) -> CslItem:
    """The reference's record, built from its spans if it has none yet."""
    return reference.csl or add_record(reference).csl or {}


def unnumbered(reference: Reference) -> str:
    """Its text on one line, without the number that its list gave it."""
    text, first = reference.text, next(iter(reference.spans), None)
    if first and first.label == Label.NUMBER and first.start <= 2:
        text = text[first.end :].lstrip(".)]-– \t") or text
    return one_line(text)


class Name(NamedTuple):
    #: With its particles; an organisation's whole name.
    family: str
    given: str
    suffix: str
    is_organisation: bool

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.family, self.given, self.suffix)))


class Record:
    """`record["title"]` is one line of text, and empty where the record has no such variable."""

    def __init__(self, reference: Reference) -> None:
        self._item = item_of(reference)
        self.type = self["type"]

    def __getitem__(self, variable: str) -> str:
        return _text(self._item.get(variable))

    def names(self, role: str) -> list[Name]:
        names = (_name(name) for name in self._item.get(role, ()) if isinstance(name, dict))
        return [name for name in names if name.family]

    @property
    def shortened(self) -> tuple[str, ...]:
        """The roles whose names ended in "et al."."""
        roles = self._item.get("custom", {}).get(ET_AL, ())
        return tuple(role for role in roles if self.names(role))

    def text(self, variable: str) -> str:
        """Any variable on one line: names parted by semicolons, a date as ISO 8601-2 has it."""
        value = self._item.get(variable)
        if isinstance(value, list):
            return "; ".join(map(str, self.names(variable)))
        if not isinstance(value, dict):
            return _text(value)
        ends = "/".join(_iso(parts) for parts in value.get("date-parts", ()) if parts)
        literal = _text(value.get("literal") or value.get("raw"))
        return f"{ends}?" if ends and value.get("circa") else ends or literal

    def remarks(self, written: Container[str]) -> Iterator[str]:
        """`variable: value` for each variable that a format has no place for."""
        known = {*_NO_REMARK, "archive", "archive_location"} if self.arxiv else _NO_REMARK
        for variable in self._item:
            if variable not in written and variable not in known:
                text = self.text(variable)
                if text and (variable != "issued" or text != self.iso_date()):
                    yield f"{one_line(variable)}: {text}"

    def date(self, variable: str = "issued") -> list[int]:
        """The year, month and day, as far as they are known. Of a range, its start."""
        parts = self._item.get(variable, {}).get("date-parts") or [[]]
        return [int(part) for part in parts[0][:3]]

    def iso_date(self, variable: str = "issued") -> str:
        return _iso(self.date(variable))

    @property
    def year(self) -> str:
        return self.iso_date()[:4]

    @property
    def pages(self) -> tuple[str, str]:
        """The first and last page of a plain range; otherwise the whole statement, and nothing."""
        found = _PAGE_RANGE.fullmatch(self["page"])
        return (found[1], found[2]) if found else (self["page"], "")

    @property
    def page_limits(self) -> tuple[str, str]:
        """The first and the last page that are named; both the same for a single page."""
        found = _PAGES.fullmatch(self["page"])
        return (found[1], found[2] or found[1]) if found else ("", "")

    @property
    def article_number(self) -> str:
        """What an online journal gives in place of pages."""
        if _ARTICLE_NUMBER.fullmatch(self["page"]):
            return self["page"]
        return self["number"] if self.type == "article-journal" and not self["page"] else ""

    @property
    def supplement(self) -> str:
        return self["supplement"] or self["supplement-number"]

    @property
    def issue(self) -> str:
        """With its supplement, for formats that have one field for both: `2 Suppl. 3`."""
        issue, supplement = self["issue"], self.supplement
        if not supplement or _SUPPLEMENT.search(issue):
            return issue
        return f"{issue} {'' if _SUPPLEMENT.match(supplement) else 'Suppl. '}{supplement}".strip()

    @property
    def bare_issue(self) -> str:
        """Nothing where the supplement only stands in the issue's place."""
        return "" if self.supplement and _SUPPLEMENT.match(self["issue"]) else self["issue"]

    @property
    def arxiv(self) -> str:
        return self["archive_location"] if self["archive"] == "arXiv" else ""


def _iso(parts: list[Any]) -> str:
    return "-".join(f"{int(part):0{2 if index else 4}}" for index, part in enumerate(parts))


def _text(value: Any) -> str:
    return "" if value is None else one_line(str(value))


def _name(name: dict[str, Any]) -> Name:
    if literal := _text(name.get("literal")):
        return Name(literal, "", "", is_organisation=True)
    family, given = _text(name.get("family")), _text(name.get("given"))
    for key in ("non-dropping-particle", "dropping-particle"):
        if particle := _text(name.get(key)):
            gap = "" if particle.endswith(("'", "’", "-")) else " "
            family = f"{particle}{gap}{family}".strip()
    return Name(family or given, family and given, _text(name.get("suffix")), is_organisation=False)
