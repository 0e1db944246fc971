"""A work of an export, and its cited references as the rest of refmine sees them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from refmine.documents.databases import web_of_science
from refmine.documents.databases.cells import cited_in
from refmine.doubts import Doubt, Warn
from refmine.errors import InputError, Problem, Report, worded
from refmine.inputs.plain import length_fault
from refmine.reference import CslItem, Reference

USES = worded("records can be linked to journals, or made into a FLUX-CiM base")
_DOI = re.compile(r"10\.\d{4,9}/\S+")
_YEAR = re.compile(r"(?<!\d)([12])[.,'\s]?(\d{3})(?!\d)")
_AUTHOR_ID = re.compile(r" \(\d+\)")
_AFTER_INITIALS = re.compile(r"(?<=\.), (?=\w\w)")
_MOST_AUTHORS = 50
# A spreadsheet's cell holds 32,767 characters, and some programs stop a little short of that.
_CUT_LENGTHS = range(32_750, 32_768)


@dataclass(frozen=True)
class Work:
    """One record. Its values are as the export gives them."""

    #: Its place in the file, as a reference's `source` gives it.
    origin: Mapping[str, Any]
    cited: str
    title: str = ""
    authors: Sequence[str] = field(default=())
    year: str = ""
    doi: str = ""
    journal: str = ""
    issn: str = ""
    #: How many references the export says that it cites.
    stated_count: str = ""
    #: The file itself shows that `cited` is in Web of Science's form, whatever it looks like.
    is_short_form: bool = False

    @property
    def citing(self) -> dict[str, Any]:
        year, doi = _YEAR.search(unicodedata.normalize("NFKC", self.year)), _DOI.search(self.doi)
        known = {
            "title": " ".join(self.title.split()),
            "authors": [" ".join(name.split()) for name in self.authors[:_MOST_AUTHORS]],
            "year": year and int(year[1] + year[2]),
            "doi": doi and doi[0],
        }
        return {name: value for name, value in known.items() if value}

    def item(self, number: int) -> CslItem:
        citing = self.citing
        item = {
            "id": str(number),
            "type": "article-journal" if self.journal else "document",
            "title": citing.get("title"),
            "author": [csl_name(name) for name in citing.get("authors", ())],
            "issued": "year" in citing and {"date-parts": [[citing["year"]]]},
            "DOI": citing.get("doi"),
            "container-title": self.journal,
            "ISSN": self.issn,
        }
        return {variable: value for variable, value in item.items() if value}


def names_in(authors: str) -> list[str]:
    """Semicolons part them or, in Scopus's older exports, the commas after initials."""
    authors = _AUTHOR_ID.sub("", authors)
    names = authors.split(";") if ";" in authors else _AFTER_INITIALS.split(authors)
    return [name for name in map(str.strip, names) if name and name[0] != "["]


def csl_name(name: str) -> dict[str, str]:
    """Databases put the surname first: `Mora, Pedro`, `Mora P.` or `Mora PA`."""
    family, comma, given = name.partition(",")
    if not comma and (initials := re.search(r" ((?:[^\W\da-z][.-]{0,2} ?){1,4})$", name[:200])):
        family, given = name[: initials.start()], initials[1]
    return (
        {"family": family.strip(), "given": given.strip()} if given.strip() else {"literal": name}
    )


def references_of(
    works: Iterable[Work], source: str, what: str, report: Report, warn: Warn
) -> Iterator[Reference]:
    """Each work's references, numbered from 1. `what` names the kind of file, for its error."""
    uncited: list[int] = []
    record = 0
    for record, work in enumerate(works, 1):
        origin = {"name": source, "record": record, **work.origin, "citing": work.citing}
        position = found = 0
        part = web_of_science.cited_in if work.is_short_form else cited_in
        for found, cited in enumerate(part(work.cited), 1):
            cause = length_fault(cited.text) if cited.text else _ONLY_AN_ID
            if cause:
                report(Problem(source, f"record {record}", cause, cited.text or f"#{found}"))
            else:
                position += 1
                yield replace(cited, source={"name": source, "position": position} | origin)
        if not found:
            uncited.append(record)
        elif doubt := _doubt(work, found):
            warn(Doubt(source, *doubt, "record", record))
    if record and len(uncited) == record:
        raise no_cited_references(source, what)
    if uncited:
        listed = ", ".join(map(str, uncited[:20])) + (", …" if len(uncited) > 20 else "")
        template = worded("records that cite no references were left out (%(count)s): %(listed)s")
        warn(Doubt(source, "records-left-out", template, {"count": len(uncited), "listed": listed}))


_ONLY_AN_ID = worded("the database gives only its own id for a cited work")


def no_cited_references(source: str, what: str) -> InputError:
    cause = worded("this is a file of records (%(kind)s) with no cited references", kind=what)
    advice = worded(
        "to get those, export from Scopus, Web of Science or Dimensions with them included"
    )
    return InputError(source, None, f"{cause}; {USES}; {advice}")


def _doubt(work: Work, found: int) -> tuple[str, str, dict[str, int]] | None:
    if len(work.cited) in _CUT_LENGTHS:
        template = worded(
            "the cell is as long as a spreadsheet allows, so its last references may be lost;"
            " export the records as text or CSV"
        )
        return "cell-cut", template, {}
    stated = work.stated_count.strip()
    if stated.isdecimal() and len(stated) < 7 and int(stated) != found:
        template = worded(
            "the export says that the work cites %(stated)s references, and holds %(found)s"
        )
        return "count-differs", template, {"stated": int(stated), "found": found}
    return None
